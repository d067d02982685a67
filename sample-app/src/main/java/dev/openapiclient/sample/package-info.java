/** A small shop that calls a book catalog and a mail service, and serves stand-ins for both. */
@NullMarked
package dev.openapiclient.sample;

import org.jspecify.annotations.NullMarked;
