/** Turns a location into one OpenAPI 3 document: reads it, bundles its references, applies overlays and converts it. */
@NullMarked
package dev.openapiclient.document;

import org.jspecify.annotations.NullMarked;
