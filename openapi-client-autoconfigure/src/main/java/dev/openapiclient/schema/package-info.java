/** What a JSON Schema says of a value: whether it is valid, what an example looks like, and how it maps to Java. */
@NullMarked
package dev.openapiclient.schema;

import org.jspecify.annotations.NullMarked;
