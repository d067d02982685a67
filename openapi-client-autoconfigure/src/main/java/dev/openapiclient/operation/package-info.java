/** One immutable plan for each operation, compiled at first use, and the catalog that finds it. */
@NullMarked
package dev.openapiclient.operation;

import org.jspecify.annotations.NullMarked;
