package dev.openapiclient.autoconfigure;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.request.Signer;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.boot.io.ApplicationResourceLoader;
import org.springframework.boot.ssl.pem.PemContent;
import reactor.core.publisher.Mono;

/** Turns the properties of one scheme into credentials. */
final class CredentialsReader {
    private final PropertyTree tree;

    private CredentialsReader(PropertyTree tree) {
        this.tree = tree;
    }

    static Credentials read(PropertyTree tree) {
        return read(tree, name -> {
            throw name.invalid("there is no such bean.", "Give the name of a Signer bean.");
        });
    }

    /** @param signers finds the bean that a property names */
    static Credentials read(PropertyTree tree, Function<PropertyTree, Signer> signers) {
        CredentialsReader reader = new CredentialsReader(tree);
        Credentials credentials = reader.withTokenOptions(reader.placed(reader.kind(signers)));
        return tree.path.startsWith("openapi.defaults.") ? credentials.shared() : credentials;
    }

    /** Credentials of the same sort without any secret, for an environment whose secrets are not here. */
    static Credentials standIn(PropertyTree tree) {
        Credentials credentials = new CredentialsReader(tree)
                .placed(
                        tree.has("signer")
                                ? Credentials.signer((request, body) -> request)
                                : Credentials.supplier(Mono::empty));
        return tree.path.startsWith("openapi.defaults.") ? credentials.shared() : credentials;
    }

    @SuppressWarnings("unchecked")
    private Credentials kind(Function<PropertyTree, Signer> signers) {
        List<Credentials> given = new ArrayList<>();
        text("token").map(Credentials::token).ifPresent(given::add);
        text("username")
                .map(user -> Credentials.basic(user, text("password").orElse("")))
                .ifPresent(given::add);
        boolean needsNoSecret = tree.has("private-key")
                || text("client-authentication")
                        .filter(method -> method.matches("(?i)none|.*tls.*"))
                        .isPresent();
        text("client-id")
                .flatMap(id -> text("client-secret")
                        .or(() -> Optional.of("").filter(none -> needsNoSecret))
                        .map(secret -> Credentials.oauth2(
                                id, secret, tree.child("token-url").text(), (List<String>)
                                        tree.child("scopes").value())))
                .ifPresent(given::add);
        text("registration").map(Credentials::registration).ifPresent(given::add);
        text("signer")
                .map(name -> Credentials.signer(signers.apply(tree.child("signer"))))
                .ifPresent(given::add);
        if (Boolean.TRUE.equals(tree.child("relay").value())) {
            given.add(Credentials.relay());
        }
        if (given.size() != 1) {
            throw tree.invalid(
                    given.isEmpty()
                            ? "the credentials are empty or incomplete."
                            : "there are credentials of several kinds.",
                    "Give one of: token; username and password; client-id and client-secret or private-key; registration; relay; signer.");
        }
        return given.get(0);
    }

    private Credentials placed(Credentials kind) {
        if (Stream.of("header", "query", "cookie")
                        .filter(key -> text(key).isPresent())
                        .count()
                > 1) {
            throw tree.invalid("the credentials have several places.", "Give one of: header, query, cookie.");
        }
        Credentials credentials = with(kind, "header", Credentials::inHeader);
        credentials = with(credentials, "query", Credentials::inQuery);
        credentials = with(credentials, "cookie", Credentials::inCookie);
        return tree.has("prefix")
                ? credentials.withPrefix(tree.child("prefix").raw().toString())
                : credentials;
    }

    private Credentials withTokenOptions(Credentials placed) {
        Credentials credentials = with(placed, "issuer", Credentials::withIssuer);
        credentials = with(credentials, "client-authentication", Credentials::withClientAuthentication);
        if (text("private-key").isPresent()) {
            PrivateKey key = key(tree.child("private-key"));
            String id = text("key-id").orElse(null);
            credentials = with(credentials, "private-key", (given, text) -> given.withPrivateKey(key, id));
        }
        for (Map.Entry<String, PropertyTree> param :
                tree.child("token-params").children().entrySet()) {
            credentials =
                    change(credentials, param.getValue(), (given, text) -> given.withTokenParam(param.getKey(), text));
        }
        for (Map.Entry<String, PropertyTree> header :
                tree.child("token-headers").children().entrySet()) {
            credentials = change(
                    credentials, header.getValue(), (given, text) -> given.withTokenHeader(header.getKey(), text));
        }
        return credentials;
    }

    private Credentials with(Credentials credentials, String key, BiFunction<Credentials, String, Credentials> change) {
        return text(key).isEmpty() ? credentials : change(credentials, tree.child(key), change);
    }

    private static Credentials change(
            Credentials credentials, PropertyTree leaf, BiFunction<Credentials, String, Credentials> change) {
        String text = leaf.raw().toString();
        try {
            return change.apply(credentials, text);
        } catch (ConfigurationException unfit) {
            throw leaf.invalid(unfit.problem(), unfit.remedy());
        }
    }

    private Optional<String> text(String key) {
        return Optional.ofNullable(tree.child(key).text()).filter(value -> !value.isEmpty());
    }

    /** No reason is passed on, since it may quote the value, and that may be a key. */
    private static PrivateKey key(PropertyTree leaf) {
        String given = leaf.raw().toString();
        try {
            String pem = given.contains("-----BEGIN")
                    ? given
                    : ApplicationResourceLoader.get().getResource(given).getContentAsString(UTF_8);
            return requireNonNull(PemContent.of(pem).getPrivateKey());
        } catch (IOException | RuntimeException unreadable) {
            if (requireNonNull(leaf.property()).makesUpSecrets()) {
                return madeUpKey();
            }
            throw leaf.invalid(
                    "no private key can be read from it.",
                    "Give a key in PEM form that is not encrypted, or the location of such a file.");
        }
    }

    private static PrivateKey madeUpKey() {
        try {
            return KeyPairGenerator.getInstance("EC").generateKeyPair().getPrivate();
        } catch (GeneralSecurityException absent) {
            throw new IllegalStateException(absent);
        }
    }
}
