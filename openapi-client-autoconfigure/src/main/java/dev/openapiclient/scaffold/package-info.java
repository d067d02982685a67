/** Java source for chosen operations of a document. */
@NullMarked
package dev.openapiclient.scaffold;

import org.jspecify.annotations.NullMarked;
