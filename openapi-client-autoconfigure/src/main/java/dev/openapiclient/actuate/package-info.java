/** The actuator endpoint with its page, and the health contributor. */
@NullMarked
package dev.openapiclient.actuate;

import org.jspecify.annotations.NullMarked;
