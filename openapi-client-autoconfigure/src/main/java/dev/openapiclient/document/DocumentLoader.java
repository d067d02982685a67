package dev.openapiclient.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Urls;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ResourceLoader;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Loads the document that a client's settings name. Every method blocks. */
@Internal
public final class DocumentLoader {

    /** Documents in use, so that clients that read the same one share it. */
    private static final Set<Document> IN_USE = Collections.newSetFromMap(new WeakHashMap<>());

    private final Settings settings;
    private final ResourceLoader resources;
    private final Fetcher fetcher;

    /**
     * A document and the version of it that the server named.
     *
     * @param document the document
     * @param etag null if the server named none, or if other files could change while this one does not
     */
    public record Loaded(Document document, @Nullable String etag) {}

    public DocumentLoader(Settings settings, ResourceLoader resources, Fetcher fetcher) {
        this.settings = settings;
        this.resources = resources;
        this.fetcher = fetcher;
    }

    /** Loads from the location in the setting; null if the document still has the given ETag. */
    public @Nullable Loaded load(Setting<String> setting, @Nullable String etag) {
        String location = settings.find(setting);
        if (location == null || location.isBlank()) {
            throw new ConfigurationException(
                    setting.name(), "no document is named.", "Give its location, as in classpath:books.yaml.");
        }
        boolean text = location.stripLeading().startsWith("{")
                || location.strip().contains("\n")
                || location.startsWith("openapi: ");
        Limits limits = new Limits(settings);
        Sources sources = new Sources(settings, resources, fetcher, limits);
        try {
            Sources.File file = text
                    ? new Sources.File(URI.create("classpath:/"), location.getBytes(UTF_8), null)
                    : sources.read(location.strip(), etag);
            if (file == null) {
                return null;
            }
            if (text) {
                limits.countBytes(file.bytes.length);
            }
            Index index = Syntax.index(file.bytes, limits);
            Document document = assemble(file.uri, index, sources, limits);
            if (settings.get(Setting.STRICT) && !document.findings().isEmpty()) {
                throw new ConfigurationException(
                        Setting.STRICT.name(),
                        "the document has findings:\n  - " + String.join("\n  - ", document.findings()) + "\n",
                        "Mend them in the document or with 'overlays', or turn 'strict' off.");
            }
            return new Loaded(
                    document,
                    index.isSelfContained() && settings.get(Setting.OVERLAYS).isEmpty() ? file.etag : null);
        } catch (Unreadable failure) {
            throw failure.about(setting, text ? "the given text" : Urls.shown(location));
        }
    }

    private Document assemble(URI uri, Index read, Sources sources, Limits limits) {
        Format format = Format.of(read.root);
        List<String> warnings = new ArrayList<>(read.warnings);
        Index index = read;
        if (!index.isSelfContained() && format != Format.DISCOVERY) {
            Targets targets = new Targets(sources, limits, new Reach(uri, settings));
            index = Syntax.index(
                    new Bundler(targets, limits, targets.register(uri, index.tree()), format, warnings).bundle(),
                    limits);
        }
        if (format != Format.OPENAPI
                || !settings.get(Setting.OVERLAYS).isEmpty()
                || index.needsMappings()
                || AutoRest.changesRoutes(index.root)) {
            ObjectNode tree = (ObjectNode) index.tree();
            settings.get(Setting.OVERLAYS).forEach(overlay -> overlay(overlay, tree, sources, limits, warnings));
            AutoRest.adoptPaths(tree);
            ObjectNode converted =
                    switch (format) {
                        case OPENAPI -> tree;
                        case SWAGGER -> Swagger2.convert(tree);
                        case DISCOVERY -> Discovery.convert(tree);
                    };
            AutoRest.adoptHost(tree, converted);
            AutoRest.addMappings(converted);
            index = Syntax.index(converted, limits);
        }
        return shared(new Document(uri, index, warnings));
    }

    private static void overlay(String location, JsonNode tree, Sources sources, Limits limits, List<String> warnings) {
        try {
            JsonNode overlay = Syntax.index(requireNonNull(sources.read(location, null)).bytes, limits)
                    .tree();
            warnings.addAll(Overlay.apply(overlay, Urls.shown(location), tree));
        } catch (Unreadable failure) {
            throw failure.about(Setting.OVERLAYS, Urls.shown(location));
        }
    }

    private static Document shared(Document loaded) {
        synchronized (IN_USE) {
            for (Document other : IN_USE) {
                if (other.uri().equals(loaded.uri())
                        && Arrays.equals(other.json, loaded.json)
                        && other.warnings().equals(loaded.warnings())) {
                    return other;
                }
            }
            IN_USE.add(loaded);
            return loaded;
        }
    }
}
