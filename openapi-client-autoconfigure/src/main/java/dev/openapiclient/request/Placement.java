package dev.openapiclient.request;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.operation.Location;
import dev.openapiclient.operation.SecurityScheme;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/**
 * What credentials say about their own place in a request. Each part that is null is left to the security scheme.
 *
 * @param name the name of the header, query value or cookie
 * @param prefix the word before the secret
 */
record Placement(
        @Nullable Location in,
        @Nullable String name,
        @Nullable String prefix) {
    static final Placement NONE = new Placement(null, null, null);

    /** This, with its gaps filled from a wider level. */
    Placement over(Placement wider) {
        return wider.equals(NONE)
                ? this
                : new Placement(
                        in == null ? wider.in : in,
                        in == null ? wider.name : name,
                        prefix == null ? wider.prefix : prefix);
    }

    SecurityScheme apply(SecurityScheme scheme, Credentials.Source source) {
        SecurityScheme placed = scheme;
        if (in != null && name != null) {
            boolean same = in == scheme.in() && name.equalsIgnoreCase(scheme.parameter());
            placed = scheme.at(in, name, same ? scheme.prefix() : "");
        }
        // RFC 6750, 2.1, also where the document calls the header an API key, as Swagger 2 must.
        boolean bearer = source instanceof Credentials.OAuth2Source
                && placed.prefix().isEmpty()
                && placed.in() == Location.HEADER
                && placed.parameter().equalsIgnoreCase(HttpHeaders.AUTHORIZATION);
        return prefix == null && !bearer
                ? placed
                : placed.at(placed.in(), placed.parameter(), requireNonNullElse(prefix, "Bearer"));
    }
}
