package dev.openapiclient.engine;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.SecurityScheme;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.request.Grant;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Names;
import java.util.List;
import java.util.Map;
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
            if (found.size() == 1) {
                fit(requireNonNull(schemes.get(found.get(0))), credentials, setting);
            } else if (!optional.contains(setting)) {
                throw new ConfigurationException(
                        setting,
                        "the document has no " + (found.isEmpty() ? "" : "single ") + "security scheme '" + name + "'.",
                        schemes.isEmpty()
                                ? "It declares none; send the credential with 'headers' or 'query'."
                                : Names.suggest(name, schemes.keySet()));
            }
        });
    }

    private static void fit(SecurityScheme scheme, Credentials credentials, String setting) {
        Credentials.Source source = credentials.source();
        try {
            if (new Grant(scheme, List.of(), source).fixedSecret() != null || source instanceof Credentials.Supplied) {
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
        if (source instanceof Credentials.OAuth2Client client
                && client.tokenUrl() == null
                && scheme.tokenUrl() == null) {
            throw new ConfigurationException(
                    setting + ".token-url", "the document gives this scheme no token URL.", "Set it.");
        }
    }
}
