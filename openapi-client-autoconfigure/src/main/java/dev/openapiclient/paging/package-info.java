/** Follows the pages of a list. */
@NullMarked
package dev.openapiclient.paging;

import org.jspecify.annotations.NullMarked;
