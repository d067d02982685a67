package dev.openapiclient.request;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Names;
import dev.openapiclient.support.Urls;
import java.security.PrivateKey;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a token request has besides the client and the scopes.
 *
 * @param params further form values
 * @param headers further headers
 * @param authentication the client's method, such as {@code client_secret_post}; null for the usual one
 * @param key signs the assertion of {@code private_key_jwt}
 * @param keyId what the server calls that key
 * @param issuer where OpenID Connect discovery starts
 */
@Internal
public record TokenOptions(
        List<Map.Entry<String, String>> params,
        List<Map.Entry<String, String>> headers,
        @Nullable String authentication,
        @Nullable PrivateKey key,
        @Nullable String keyId,
        @Nullable String issuer) {
    public static final TokenOptions NONE = new TokenOptions(List.of(), List.of(), null, null, null, null);

    private static final List<String> METHODS = List.of(
            "client_secret_basic",
            "client_secret_post",
            "client_secret_jwt",
            "private_key_jwt",
            "tls_client_auth",
            "self_signed_tls_client_auth",
            "none");

    TokenOptions withParam(String name, String value) {
        return new TokenOptions(plus(params, name, value), headers, authentication, key, keyId, issuer);
    }

    TokenOptions withHeader(String name, String value) {
        String problem = Fields.problem(name, value);
        if (problem != null) {
            throw new ConfigurationException("token-headers", "a header " + problem + ".", "Correct it.");
        }
        return new TokenOptions(params, plus(headers, name, value), authentication, key, keyId, issuer);
    }

    TokenOptions withAuthentication(String method) {
        String spelled = Names.spellings(method, METHODS).stream()
                .findFirst()
                .orElseThrow(() -> new ConfigurationException(
                        "client-authentication",
                        "there is no method '" + method + "'.",
                        "Give one of: " + String.join(", ", METHODS) + "."));
        return new TokenOptions(params, headers, spelled, key, keyId, issuer);
    }

    TokenOptions withKey(PrivateKey privateKey, @Nullable String id) {
        if (!privateKey.getAlgorithm().matches("RSA|EC")) {
            throw new ConfigurationException(
                    "private-key", "the key is of type " + privateKey.getAlgorithm() + ".", "Give an RSA or EC key.");
        }
        return new TokenOptions(
                params, headers, requireNonNullElse(authentication, "private_key_jwt"), privateKey, id, issuer);
    }

    TokenOptions withIssuer(String url) {
        if (!Urls.isHttp(url)) {
            throw new ConfigurationException("issuer", "the issuer is no URL.", "Give an http or https URL.");
        }
        return new TokenOptions(params, headers, authentication, key, keyId, url);
    }

    @Override
    public String toString() {
        return "TokenOptions";
    }

    private static List<Map.Entry<String, String>> plus(
            List<Map.Entry<String, String>> some, String name, String value) {
        return Stream.concat(some.stream(), Stream.of(Map.entry(name, value))).toList();
    }
}
