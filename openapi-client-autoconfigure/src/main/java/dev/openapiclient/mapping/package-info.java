/** Java values to JSON and back, guided by schemas. */
@NullMarked
package dev.openapiclient.mapping;

import org.jspecify.annotations.NullMarked;
