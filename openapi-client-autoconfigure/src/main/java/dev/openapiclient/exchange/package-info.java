/** Carries a prepared request to the server and back: interceptors, retries, tokens, redirects, observation and WebClient. */
@NullMarked
package dev.openapiclient.exchange;

import org.jspecify.annotations.NullMarked;
