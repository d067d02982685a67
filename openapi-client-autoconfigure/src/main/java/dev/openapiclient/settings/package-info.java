/** Every setting of a client, and the one rule by which levels of them merge. */
@NullMarked
package dev.openapiclient.settings;

import org.jspecify.annotations.NullMarked;
