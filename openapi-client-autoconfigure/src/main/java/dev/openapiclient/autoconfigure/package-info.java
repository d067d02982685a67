/** Turns properties into beans. */
@NullMarked
package dev.openapiclient.autoconfigure;

import org.jspecify.annotations.NullMarked;
