/** JSONPath by RFC 9535, for the targets of overlays and for paging. */
@NullMarked
package dev.openapiclient.jsonpath;

import org.jspecify.annotations.NullMarked;
