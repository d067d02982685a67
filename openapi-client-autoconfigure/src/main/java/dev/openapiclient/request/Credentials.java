package dev.openapiclient.request;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.Location;
import dev.openapiclient.schema.Secrets;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Internal;
import java.security.PrivateKey;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** What proves the caller's identity under one of the document's security schemes. {@code toString} shows no secret. */
public final class Credentials {
    /** By the name of the security scheme. */
    @Internal
    public static final Setting<Map<String, Credentials>> SETTING = Setting.map("credentials", false);

    private final Source source;
    final Placement placement;
    private final boolean shared;

    private Credentials(Source source) {
        this(source, Placement.NONE, false);
    }

    private Credentials(Source source, Placement placement, boolean shared) {
        this.source = source;
        this.placement = placement;
        this.shared = shared;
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
        return new Credentials(new OAuth2Client(
                clientId, clientSecret, tokenUrl, scopes == null ? null : List.copyOf(scopes), TokenOptions.NONE));
    }

    /** The token of a Spring Security client registration: the application's own, or the signed-in user's. */
    public static Credentials registration(String registrationId) {
        return new Credentials(new Registration(registrationId, TokenOptions.NONE));
    }

    /** The token of the signed-in user, passed on. Needs Spring Security. */
    public static Credentials relay() {
        return new Credentials(new Relay());
    }

    /** A signature over each request. A file or a stream in the body is read into memory for it, up to 64 MB. */
    public static Credentials signer(Signer signer) {
        return new Credentials(new Signing(requireNonNull(signer, "signer")));
    }

    /** A copy that is sent after this word and a space, as in {@code Bot x}. An empty word means none. */
    public Credentials withPrefix(String word) {
        return new Credentials(source, new Placement(placement.in(), placement.name(), word.strip()), shared);
    }

    /** A copy that goes in this header, whatever the document says. */
    public Credentials inHeader(String name) {
        return at(Location.HEADER, name);
    }

    /** A copy that goes in this query value, whatever the document says. */
    public Credentials inQuery(String name) {
        return at(Location.QUERY, name);
    }

    /** A copy that goes in this cookie, whatever the document says. */
    public Credentials inCookie(String name) {
        return at(Location.COOKIE, name);
    }

    /** A copy whose token request has one more form value, such as {@code audience} or {@code resource}. */
    public Credentials withTokenParam(String name, String value) {
        return change("token-params", options -> options.withParam(name, value));
    }

    /** A copy whose token request has one more header. */
    public Credentials withTokenHeader(String name, String value) {
        return change("token-headers", options -> options.withHeader(name, value));
    }

    /** A copy that proves itself to the token endpoint by this method, such as {@code client_secret_post}. */
    public Credentials withClientAuthentication(String method) {
        return change("client-authentication", options -> options.withAuthentication(method));
    }

    /**
     * A copy that proves itself by {@code private_key_jwt}. Its client secret is not used, and may be empty.
     *
     * @param key an RSA or EC key
     * @param keyId what the authorization server calls the key, if it needs a name
     */
    public Credentials withPrivateKey(PrivateKey key, @Nullable String keyId) {
        return change("private-key", options -> options.withKey(key, keyId));
    }

    /** A copy that finds its token URL by OpenID Connect discovery at this issuer. */
    public Credentials withIssuer(String url) {
        return change("issuer", options -> options.withIssuer(url));
    }

    /** A copy for every client. It goes only to an API whose document has its scheme. */
    @Internal
    public Credentials shared() {
        return new Credentials(source, placement, true);
    }

    /** Whether these may stand under a name that the document does not have. */
    @Internal
    public boolean declaresScheme(Catalog catalog) {
        return !shared
                && (source instanceof Signing || catalog.securitySchemes().isEmpty());
    }

    @Internal
    public Source source() {
        return source;
    }

    /** What narrower credentials take over. A prefix such as {@code Bot} does not suit a secret of another sort. */
    Placement placementFor(Credentials narrower) {
        boolean sameSort = (source instanceof OAuth2Source) == (narrower.source instanceof OAuth2Source)
                && isBasic() == narrower.isBasic();
        return sameSort ? placement : new Placement(placement.in(), placement.name(), null);
    }

    boolean isBasic() {
        return source instanceof Fixed fixed && fixed.username() != null;
    }

    private Credentials at(Location in, String name) {
        if (name.isBlank() || (in != Location.QUERY && Fields.problem(name, "") != null)) {
            throw new ConfigurationException(in.toString(), "this is no valid name for a " + in + ".", "Correct it.");
        }
        return new Credentials(source, new Placement(in, name, placement.prefix()), shared);
    }

    private Credentials change(String key, UnaryOperator<TokenOptions> change) {
        Source changed;
        if (source instanceof OAuth2Client client) {
            changed = new OAuth2Client(
                    client.id(), client.secret(), client.tokenUrl(), client.scopes(), change.apply(client.options()));
        } else if (source instanceof Registration named && !key.equals("issuer")) {
            changed = new Registration(named.id(), change.apply(named.options()));
        } else {
            throw new ConfigurationException(
                    key, "these credentials have no use for it.", "Leave it out, or give an OAuth2 client id.");
        }
        return new Credentials(changed, placement, shared);
    }

    @Override
    public String toString() {
        return "Credentials[" + source.getClass().getSimpleName() + "]";
    }

    /** Where the secret comes from. */
    @Internal
    public sealed interface Source {}

    /** A source of OAuth2 access tokens. */
    @Internal
    public sealed interface OAuth2Source extends Source {}

    /** From the request itself. */
    @Internal
    public record Signing(Signer signer) implements Source {}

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
            @Nullable List<String> scopes,
            TokenOptions options) implements OAuth2Source {
        @Override
        public String toString() {
            return id;
        }
    }

    /** From a client registration. */
    @Internal
    public record Registration(String id, TokenOptions options) implements OAuth2Source {}

    /** From the signed-in user. */
    @Internal
    public record Relay() implements OAuth2Source {}
}
