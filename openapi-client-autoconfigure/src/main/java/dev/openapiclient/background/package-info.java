/** Calls that are stored, and delivered at least once by any instance of the application. */
@NullMarked
package dev.openapiclient.background;

import org.jspecify.annotations.NullMarked;
