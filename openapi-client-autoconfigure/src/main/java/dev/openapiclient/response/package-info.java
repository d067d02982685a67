/** Turns bytes into values, and routes responses to callbacks by status. */
@NullMarked
package dev.openapiclient.response;

import org.jspecify.annotations.NullMarked;
