package dev.openapiclient.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.operation.SecurityScheme;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Credentials that a request is sent with.
 *
 * @param scheme where they go
 * @param scopes what the operation asks for
 * @param source where the secret comes from
 */
@Internal
public record Grant(SecurityScheme scheme, List<String> scopes, Credentials.Source source) {
    static List<Grant> choose(Plan plan, Settings settings) {
        return settings.get(Credentials.SETTING).isEmpty() ? List.of() : GrantChoice.of(plan, settings);
    }

    /** Whether the secret has to be asked for when the request is sent. */
    public boolean isFetched() {
        return source instanceof Credentials.Supplied || source instanceof Credentials.OAuth2Source;
    }

    /** The secret, if it is known without asking anyone. */
    public @Nullable String fixedSecret() {
        if (!(source instanceof Credentials.Fixed fixed)) {
            return null;
        }
        if (fixed.username() == null) {
            return fixed.secret();
        }
        if (fixed.username().contains(":") || !scheme.prefix().equals("Basic")) {
            throw new InvalidRequestException(
                    "credentials." + scheme.name(),
                    scheme.prefix().equals("Basic")
                            ? "the user name has a colon, which basic authentication cannot carry"
                            : "the scheme takes a token, not a user name and password");
        }
        return Base64.getEncoder().encodeToString((fixed.username() + ":" + fixed.secret()).getBytes(UTF_8));
    }
}
