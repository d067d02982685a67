package dev.openapiclient.document;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Urls;
import java.net.URI;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where a document's references may lead. */
final class Reach {
    private final Set<String> origins = new HashSet<>();

    Reach(URI document, Settings settings) {
        for (String origin : settings.get(Setting.DOCUMENT_ALLOWED_ORIGINS)) {
            if (!origin.matches("(?i)https?://[\\w.:\\[\\]-]+/?")) {
                throw new ConfigurationException(
                        Setting.DOCUMENT_ALLOWED_ORIGINS.name(),
                        "'" + Urls.shown(origin) + "' is no origin.",
                        "Give a scheme, a host and maybe a port, as in https://schemas.example.");
            }
            origins.add(Urls.origin(URI.create(origin)));
        }
        if (isRemote(document)) {
            origins.add(Urls.origin(document));
        }
    }

    /** Why a reference in one file may not lead to the other; null if it may. */
    @Nullable
    String refusal(URI from, URI to) {
        if (isRemote(to)) {
            return origins.contains(Urls.origin(to))
                    ? null
                    : "is on another origin; if you trust it, add " + Urls.origin(to) + " to '"
                            + Setting.DOCUMENT_ALLOWED_ORIGINS + "'";
        }
        if (isRemote(from)) {
            return "is not on an HTTP origin, and a remote document never reads a local file";
        }
        // The JDK fetches "file://host/" by FTP and "jar:http:" by HTTP, so only these forms are local.
        boolean local = to.toString().matches("(?is)(jar:)?(file:(///|/)(?![/\\\\]|%2f|%5c)|nested:/).*|classpath:.*")
                || (Objects.equals(from.getScheme(), to.getScheme())
                        && !to.isOpaque()
                        && Objects.equals(from.getRawAuthority(), to.getRawAuthority())
                        && !"file".equalsIgnoreCase(to.getScheme()));
        return local ? null : "is neither a local file nor an HTTP address";
    }

    private static boolean isRemote(URI uri) {
        return Urls.isHttp(uri.toString());
    }
}
