package dev.openapiclient.request;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.document.Document;
import dev.openapiclient.document.OperationEntry;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.Location;
import dev.openapiclient.operation.SecurityScheme;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The security schemes of a document, and those that credentials declare for themselves. */
@Internal
public final class Schemes {
    private record Required(String scheme) {}

    private Schemes() {}

    /** By name, each with the place where its credentials go under these settings. */
    public static Map<String, SecurityScheme> of(Catalog catalog, Settings settings) {
        Map<String, SecurityScheme> schemes = new LinkedHashMap<>(catalog.securitySchemes());
        settings.get(Credentials.SETTING).keySet().forEach(key -> {
            SecurityScheme scheme = forKey(catalog, settings, key);
            if (scheme != null) {
                schemes.put(scheme.name(), scheme);
            }
        });
        return schemes;
    }

    /** The scheme of the credentials under that key; null if they have none. */
    public static @Nullable SecurityScheme forKey(Catalog catalog, Settings settings, String key) {
        Credentials given = requireNonNull(settings.get(Credentials.SETTING).get(key));
        List<String> names = Names.spellings(key, catalog.securitySchemes().keySet());
        if (names.size() == 1) {
            return place(requireNonNull(catalog.securitySchemes().get(names.get(0))), given, key, settings.levels());
        }
        if (!names.isEmpty() || !given.declaresScheme(catalog)) {
            return null;
        }
        Location in = given.source() instanceof Credentials.Signing ? null : Location.HEADER;
        return place(
                SecurityScheme.undeclared(key, in, given.isBasic() ? "Basic" : "Bearer"),
                given,
                key,
                settings.levels());
    }

    /** A user's key, given to a call, goes where the client's key of that name would have gone. */
    static SecurityScheme place(SecurityScheme scheme, Credentials given, String key, List<Settings> levels) {
        Placement placement = given.placement;
        for (int i = levels.size() - 1; i >= 0; i--) {
            for (Map.Entry<String, Credentials> wider :
                    levels.get(i).get(Credentials.SETTING).entrySet()) {
                if (!wider.getValue().placement.equals(Placement.NONE)
                        && Names.uniform(wider.getKey()).equals(Names.uniform(key))) {
                    placement = placement.over(wider.getValue().placementFor(given));
                }
            }
        }
        return placement.apply(scheme, given.source());
    }

    /** Whether the document or any of its operations asks for the scheme. */
    static boolean isRequired(Catalog catalog, String scheme) {
        Document document = catalog.document();
        return catalog.derived(new Required(scheme), () -> Stream.concat(
                        Stream.of(document.root()),
                        document.operations().stream().map(each -> node(document, each)))
                .flatMap(node -> node.path("security").valueStream())
                .anyMatch(alternative -> alternative.has(scheme)));
    }

    private static JsonNode node(Document document, OperationEntry operation) {
        JsonNode item = document.resolveIfPossible(document.root().path("paths").path(operation.path()));
        return Json.or(
                document.root().at(operation.pointer()),
                item.path(operation.method().toLowerCase(Locale.ROOT)));
    }
}
