/** Ties a tag to a schema, so that operations can be called on instances. */
@NullMarked
package dev.openapiclient.resource;

import org.jspecify.annotations.NullMarked;
