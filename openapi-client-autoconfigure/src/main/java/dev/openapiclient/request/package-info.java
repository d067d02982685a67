/** Turns a call's arguments into exact bytes, and those bytes into a curl command. */
@NullMarked
package dev.openapiclient.request;

import org.jspecify.annotations.NullMarked;
