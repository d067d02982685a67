package dev.openapiclient.engine;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.SecurityScheme;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.request.Grant;
import dev.openapiclient.request.Schemes;
import dev.openapiclient.request.TokenOptions;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Names;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.util.ClassUtils;

/** Holds credentials to the security schemes of the document. */
final class CredentialsCheck {
    private static final boolean SPRING_SECURITY = ClassUtils.isPresent(
            "org.springframework.security.oauth2.client.registration.ClientRegistration",
            CredentialsCheck.class.getClassLoader());

    private CredentialsCheck() {}

    static void check(Catalog catalog, Settings settings, List<String> optional) {
        Map<String, SecurityScheme> schemes = catalog.securitySchemes();
        settings.get(Credentials.SETTING).forEach((name, credentials) -> {
            String setting = "credentials." + name;
            List<String> found = Names.spellings(name, schemes.keySet());
            SecurityScheme scheme = Schemes.forKey(catalog, settings, name);
            if (scheme != null) {
                fit(scheme, credentials, setting);
            } else if (!optional.contains(setting)) {
                throw new ConfigurationException(
                        setting,
                        "the document has no " + (found.isEmpty() ? "" : "single ") + "security scheme '" + name + "'.",
                        schemes.isEmpty()
                                ? "It declares none, so give the credentials under the client and not under the defaults."
                                : Names.suggest(name, schemes.keySet()));
            }
        });
    }

    private static void fit(SecurityScheme scheme, Credentials credentials, String setting) {
        Credentials.Source source = credentials.source();
        try {
            if (new Grant(scheme, List.of(), source).fixedSecret() != null
                    || !(source instanceof Credentials.OAuth2Source)) {
                return;
            }
        } catch (InvalidRequestException unfit) {
            throw new ConfigurationException(
                    setting,
                    unfit.violations().get(0).message() + ".",
                    "Give what the " + scheme.type() + " scheme takes.");
        }
        if (!SPRING_SECURITY) {
            throw new ConfigurationException(
                    setting,
                    "OAuth2 needs Spring Security, which is not on the classpath.",
                    "Add the dependency org.springframework.security:spring-security-oauth2-client.");
        }
        if (source instanceof Credentials.OAuth2Client client) {
            TokenOptions options = client.options();
            if (Stream.of(client.tokenUrl(), options.issuer(), scheme.tokenUrl(), scheme.discoveryUrl())
                    .allMatch(Objects::isNull)) {
                throw new ConfigurationException(
                        setting + ".token-url", "the document gives this scheme no token URL.", "Set it, or 'issuer'.");
            }
            if ("private_key_jwt".equals(options.authentication()) && options.key() == null) {
                throw new ConfigurationException(setting + ".private-key", "private_key_jwt needs a key.", "Set it.");
            }
        }
    }
}
