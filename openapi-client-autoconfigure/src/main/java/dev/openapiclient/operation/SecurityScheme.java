package dev.openapiclient.operation;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.document.Document;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;

/**
 * One way in which the API takes credentials.
 *
 * @param name its name in the document
 * @param type its type in the document, such as {@code apiKey} or {@code oauth2}
 * @param in where the credential goes; null for one that is no part of the request, as with mutual TLS
 * @param parameter the name of that header, query value or cookie
 * @param prefix the HTTP authentication scheme, such as {@code Bearer}; empty for an API key
 * @param tokenUrl where an OAuth2 client gets its token
 * @param discoveryUrl where OpenID Connect says what the token URL is
 */
@Internal
public record SecurityScheme(
        String name,
        String type,
        @Nullable Location in,
        String parameter,
        String prefix,
        @Nullable String tokenUrl,
        @Nullable String discoveryUrl) {
    /** A scheme that the document does not have. */
    public static SecurityScheme undeclared(String name, @Nullable Location in, String prefix) {
        return new SecurityScheme(name, "http", in, HttpHeaders.AUTHORIZATION, prefix, null, null);
    }

    static Map<String, SecurityScheme> all(Document document) {
        Map<String, SecurityScheme> schemes = new LinkedHashMap<>();
        document.root()
                .at("/components/securitySchemes")
                .forEachEntry((name, node) -> schemes.put(name, of(name, document.resolveIfPossible(node))));
        return Collections.unmodifiableMap(schemes);
    }

    private static SecurityScheme of(String name, JsonNode node) {
        String type = Json.text(node.path("type"), "");
        if (type.equalsIgnoreCase("apiKey")) {
            return new SecurityScheme(
                    name,
                    type,
                    requireNonNullElse(Location.named(Json.text(node.path("in"), "")), Location.HEADER),
                    Json.text(node.path("name"), name),
                    "",
                    null,
                    null);
        }
        String scheme = Json.text(node.path("scheme"), type.equals("basic") ? "basic" : "bearer");
        String prefix =
                scheme.matches("(?i)basic|bearer") ? StringUtils.capitalize(scheme.toLowerCase(Locale.ROOT)) : scheme;
        JsonNode flows = node.path("flows");
        String tokenUrl = Json.text(Json.or(flows.at("/clientCredentials/tokenUrl"), flows.findPath("tokenUrl")));
        return new SecurityScheme(
                name,
                type,
                type.equals("mutualTLS") ? null : Location.HEADER,
                HttpHeaders.AUTHORIZATION,
                prefix,
                tokenUrl,
                Json.text(node.path("openIdConnectUrl")));
    }

    /** The same scheme with its credential in another place. */
    public SecurityScheme at(@Nullable Location location, String parameterName, String word) {
        return new SecurityScheme(name, type, location, parameterName, word, tokenUrl, discoveryUrl);
    }

    /** The secret after the prefix, which it may have already. */
    public String withPrefix(String secret) {
        return prefix.isEmpty() || secret.regionMatches(true, 0, prefix + " ", 0, prefix.length() + 1)
                ? secret
                : prefix + " " + secret;
    }

    /** Whether the credentials of both go to one place. */
    public boolean collidesWith(SecurityScheme other) {
        return in != null && in == other.in && parameter.equalsIgnoreCase(other.parameter);
    }

    /** Whether the parameter is where this scheme's credential goes. */
    public boolean fills(Parameter declared) {
        return declared.in() == in
                && (in == Location.HEADER
                        ? declared.name().equalsIgnoreCase(parameter)
                        : declared.name().equals(parameter));
    }
}
