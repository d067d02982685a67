/** The syntaxes of bodies, and the way to add one. */
@NullMarked
package dev.openapiclient.codec;

import org.jspecify.annotations.NullMarked;
