/** The exceptions. All are unchecked, and their messages hold no credentials, query values or bodies. */
@NullMarked
package dev.openapiclient.error;

import org.jspecify.annotations.NullMarked;
