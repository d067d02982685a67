package dev.openapiclient.request;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.schema.Secrets;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Internal;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** What proves the caller's identity under one of the document's security schemes. {@code toString} shows no secret. */
public final class Credentials {
    /** By the name of the security scheme. */
    @Internal
    public static final Setting<Map<String, Credentials>> SETTING = Setting.map("credentials", false);

    private final Source source;

    private Credentials(Source source) {
        this.source = source;
    }

    /** An API key or a bearer token. */
    public static Credentials token(String token) {
        return new Credentials(new Fixed(null, requireNonNull(token, "token")));
    }

    /** A user name and password, for HTTP basic authentication. */
    public static Credentials basic(String username, String password) {
        return new Credentials(new Fixed(requireNonNull(username, "username"), requireNonNull(password, "password")));
    }

    /** A token that is looked up for each attempt, and once more after a 401. The supplier must not block. */
    public static Credentials supplier(Supplier<Mono<String>> tokens) {
        return new Credentials(new Supplied(tokens));
    }

    /** OAuth2 client credentials, with the token URL and the scopes that the document gives. Needs Spring Security. */
    public static Credentials oauth2(String clientId, String clientSecret) {
        return oauth2(clientId, clientSecret, null, null);
    }

    /**
     * OAuth2 client credentials. Needs Spring Security.
     *
     * @param tokenUrl null for the document's
     * @param scopes null for those that each operation asks for
     */
    public static Credentials oauth2(
            String clientId, String clientSecret, @Nullable String tokenUrl, @Nullable List<String> scopes) {
        return new Credentials(
                new OAuth2Client(clientId, clientSecret, tokenUrl, scopes == null ? null : List.copyOf(scopes)));
    }

    /** The token of a Spring Security client registration: the application's own, or the signed-in user's. */
    public static Credentials registration(String registrationId) {
        return new Credentials(new Registration(registrationId));
    }

    /** The token of the signed-in user, passed on. Needs Spring Security. */
    public static Credentials relay() {
        return new Credentials(new Relay());
    }

    @Internal
    public Source source() {
        return source;
    }

    @Override
    public String toString() {
        return "Credentials[" + source.getClass().getSimpleName() + "]";
    }

    /** Where the secret comes from. */
    @Internal
    public sealed interface Source {}

    record Fixed(@Nullable String username, String secret) implements Source {
        @Override
        public String toString() {
            return Secrets.MASK;
        }
    }

    /** From the user's function. */
    @Internal
    public record Supplied(Supplier<Mono<String>> tokens) implements Source {}

    /** From a token endpoint. */
    @Internal
    public record OAuth2Client(
            String id,
            String secret,
            @Nullable String tokenUrl,
            @Nullable List<String> scopes) implements Source {
        @Override
        public String toString() {
            return id;
        }
    }

    /** From a client registration. */
    @Internal
    public record Registration(String id) implements Source {}

    /** From the signed-in user. */
    @Internal
    public record Relay() implements Source {}
}
