package dev.openapiclient.autoconfigure;

import dev.openapiclient.request.Credentials;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Turns the properties of one scheme into credentials. */
final class CredentialsReader {
    private CredentialsReader() {}

    @SuppressWarnings("unchecked")
    static Credentials read(PropertyTree tree) {
        Function<String, Optional<String>> text =
                key -> Optional.ofNullable(tree.child(key).text()).filter(value -> !value.isEmpty());
        List<Credentials> given = new ArrayList<>();
        text.apply("token").map(Credentials::token).ifPresent(given::add);
        text.apply("username")
                .map(user -> Credentials.basic(user, text.apply("password").orElse("")))
                .ifPresent(given::add);
        text.apply("client-id")
                .flatMap(id -> text.apply("client-secret")
                        .map(secret -> Credentials.oauth2(
                                id, secret, tree.child("token-url").text(), (List<String>)
                                        tree.child("scopes").value())))
                .ifPresent(given::add);
        text.apply("registration").map(Credentials::registration).ifPresent(given::add);
        if (Boolean.TRUE.equals(tree.child("relay").value())) {
            given.add(Credentials.relay());
        }
        if (given.size() != 1) {
            throw tree.invalid(
                    given.isEmpty()
                            ? "the credentials are empty or incomplete."
                            : "there are credentials of several kinds.",
                    "Give one of: token; username and password; client-id and client-secret; registration; relay.");
        }
        return given.get(0);
    }
}
