package dev.openapiclient.scaffold;

import org.jspecify.annotations.Nullable;

/**
 * The choices about a file that its document does not make.
 *
 * @param depth how many levels of records a body or a result gets; null to choose by their size
 */
record Style(boolean reactive, @Nullable Integer depth) {}
