package dev.openapiclient.autoconfigure;

import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import java.util.regex.Pattern;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.ssl.SslBundles;

/** While a bean of this class is there, as under the test kit, clients do without the secrets that are absent. */
@Internal
public final class MadeUpSecrets {
    private static final String VALUE = "test-secret";
    private static final Pattern PLACE = Pattern.compile(
            "(?i).*[._]((token.?)?(headers|query|params)[._\\[].*|token|username|password|client.?(id|secret)|private.?key)");
    /** A password may be empty on purpose, and an empty header removes a wider one. */
    private static final Pattern NEVER_EMPTY =
            Pattern.compile("(?i).*[._]credentials[._\\[].*[._](token|username|client.?(id|secret)|private.?key)");

    static boolean mayBeAt(String property) {
        return PLACE.matcher(property).matches();
    }

    /** @param value the property's value, in which placeholders without a value still stand */
    static String fill(String property, String value) {
        return value.isEmpty() && NEVER_EMPTY.matcher(property).matches()
                ? VALUE
                : value.replaceAll("\\$\\{[^{}]*}", VALUE);
    }

    /** The level without its SSL bundle, if the files or passwords of that are not here. */
    static Settings withoutAbsentKeys(Settings level, BeanFactory beans) {
        String name = level.find(Setting.SSL_BUNDLE);
        SslBundles bundles = beans.getBeanProvider(SslBundles.class).getIfAvailable();
        if (name == null || bundles == null || !bundles.getBundleNames().contains(name)) {
            return level;
        }
        try {
            bundles.getBundle(name).createSslContext();
            return level;
        } catch (RuntimeException absent) {
            return level.only(setting -> setting != Setting.SSL_BUNDLE);
        }
    }
}
