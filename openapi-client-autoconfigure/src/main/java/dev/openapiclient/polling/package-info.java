/** Waiting for the result of a long-running operation. */
@NullMarked
package dev.openapiclient.polling;

import org.jspecify.annotations.NullMarked;
