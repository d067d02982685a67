/** What a client's copies share, and the one way that a call travels. */
@NullMarked
package dev.openapiclient.engine;

import org.jspecify.annotations.NullMarked;
