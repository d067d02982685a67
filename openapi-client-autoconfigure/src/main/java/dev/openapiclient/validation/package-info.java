/** What a schema has against a value. */
@NullMarked
package dev.openapiclient.validation;

import org.jspecify.annotations.NullMarked;
