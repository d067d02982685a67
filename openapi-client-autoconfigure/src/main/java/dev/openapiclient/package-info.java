/** The client, its calls and its scopes. Start with {@link dev.openapiclient.OpenApiClient}. */
@NullMarked
package dev.openapiclient;

import org.jspecify.annotations.NullMarked;
