/** Small helpers that every other package may use. */
@NullMarked
package dev.openapiclient.support;

import org.jspecify.annotations.NullMarked;
