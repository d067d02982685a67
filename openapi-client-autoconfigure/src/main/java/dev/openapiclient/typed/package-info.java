/** Implements plain Java interfaces from a document, after checking them against it. */
@NullMarked
package dev.openapiclient.typed;

import org.jspecify.annotations.NullMarked;
