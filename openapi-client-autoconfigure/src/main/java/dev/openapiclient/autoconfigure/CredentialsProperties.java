package dev.openapiclient.autoconfigure;

import dev.openapiclient.support.Internal;
import java.util.List;
import java.util.Map;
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
 * @param signer Name of a Signer bean that signs each request.
 * @param prefix Word before the secret, as in "Bot x". Empty for none.
 * @param header Header that takes the secret, in the place of what the document says.
 * @param query Query value that takes the secret, in the place of what the document says.
 * @param cookie Cookie that takes the secret, in the place of what the document says.
 * @param issuer OpenID Connect issuer whose discovery document gives the token URL.
 * @param tokenParams Further form values of the token request, such as audience.
 * @param tokenHeaders Further headers of the token request.
 * @param clientAuthentication How the client proves itself to the token endpoint, such as client_secret_post.
 * @param privateKey Key for private_key_jwt: PEM text, or the location of a PEM file.
 * @param keyId What the authorization server calls that key.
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
        @Nullable Boolean relay,
        @Nullable String signer,
        @Nullable String prefix,
        @Nullable String header,
        @Nullable String query,
        @Nullable String cookie,
        @Nullable String issuer,
        @Nullable Map<String, String> tokenParams,
        @Nullable Map<String, String> tokenHeaders,
        @Nullable String clientAuthentication,
        @Nullable String privateKey,
        @Nullable String keyId) {}
