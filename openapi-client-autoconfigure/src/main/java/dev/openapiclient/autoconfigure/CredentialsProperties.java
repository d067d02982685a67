package dev.openapiclient.autoconfigure;

import dev.openapiclient.support.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The keys under {@code credentials.*}.
 *
 * @param token API key or bearer token.
 * @param username User name for basic authentication.
 * @param password Password for basic authentication.
 * @param clientId OAuth2 client id, for the client credentials grant.
 * @param clientSecret OAuth2 client secret.
 * @param tokenUrl OAuth2 token URL, in the place of the document's.
 * @param scopes OAuth2 scopes, in the place of each operation's.
 * @param registration Id of a Spring Security client registration.
 * @param relay Whether to pass on the signed-in user's token.
 */
@Internal
public record CredentialsProperties(
        @Nullable String token,
        @Nullable String username,
        @Nullable String password,
        @Nullable String clientId,
        @Nullable String clientSecret,
        @Nullable String tokenUrl,
        @Nullable List<String> scopes,
        @Nullable String registration,
        @Nullable Boolean relay) {}
