package dev.openapiclient.document;

import static java.util.Objects.requireNonNull;

import com.networknt.schema.SchemaRegistry;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Percent;
import dev.openapiclient.support.Urls;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;

/** Finds what a reference names: in a file that is read on demand, or under an {@code $id} or {@code $anchor}. */
final class Targets {
    /** The validator's jar carries these under their paths, so they are never fetched. */
    private static final Pattern META_SCHEMA =
            Pattern.compile("https?://json-schema\\.org/((draft-0\\d|draft/[\\d-]+)/(schema|meta/[a-z-]+))");

    private final Sources sources;
    private final Limits limits;
    private final Reach reach;
    private final Map<String, Place> known = new HashMap<>();
    private final Map<String, Unreadable> unreadable = new HashMap<>();
    private final Map<URI, Map<String, Place>> dynamicAnchors = new HashMap<>();
    private final IdentityHashMap<JsonNode, URI> bases = new IdentityHashMap<>();

    /**
     * A node, and where it stands.
     *
     * @param file the address that its file was read from
     * @param pointer its place in that file
     */
    record Place(URI file, String pointer, JsonNode node) {
        String key() {
            return file + "#" + pointer;
        }
    }

    /** A reference leads where it may not. */
    static final class Refused extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Refused(String reason) {
            super(reason);
        }
    }

    Targets(Sources sources, Limits limits, Reach reach) {
        this.sources = sources;
        this.limits = limits;
        this.reach = reach;
    }

    Place register(URI file, JsonNode root) {
        Place place = new Place(file, "", root);
        known.put(file.toString(), place);
        URI base = identify(file, root, "$self", place);
        visit(place, base);
        return place;
    }

    /** The target of a reference that stands in the given node of the given file. */
    Place find(URI file, JsonNode holder, String reference) {
        int hash = reference.indexOf('#');
        String address = hash < 0 ? reference : reference.substring(0, hash);
        String fragment = hash < 0 ? "" : Percent.decode(reference.substring(hash + 1));
        URI named = resolve(bases.getOrDefault(holder, file), address);
        Place resource = known.get(named.toString());
        if (resource == null) {
            // A file that names itself by "$self" or "$id" is still read from where it lies, and so are its siblings.
            URI sibling = resolve(file, address);
            resource =
                    known.containsKey(sibling.toString()) ? known.get(sibling.toString()) : read(file, sibling, named);
        }
        Place found = inside(resource, fragment);
        if (found == null && address.isEmpty()) {
            // Authors who give a schema an "$id" still write pointers from the root of the file.
            found = inside(requireNonNull(known.get(file.toString())), fragment);
        }
        if (found == null) {
            throw new Unreadable("leads nowhere", "");
        }
        return found;
    }

    /** The dynamic anchors of the resource in which the node stands. */
    Map<String, Place> dynamicAnchors(URI file, JsonNode node) {
        return dynamicAnchors.getOrDefault(bases.getOrDefault(node, file), Map.of());
    }

    private @Nullable Place inside(Place resource, String fragment) {
        if (!fragment.isEmpty() && !fragment.startsWith("/")) {
            return known.get(bases.getOrDefault(resource.node(), resource.file()) + "#" + fragment);
        }
        JsonNode node = resource.node().at(fragment);
        return node.isMissingNode() ? null : new Place(resource.file(), resource.pointer() + fragment, node);
    }

    /** Reads the sibling, or else the address that an {@code $id} gives the reference, where that may be read. */
    private Place read(URI from, URI sibling, URI named) {
        try {
            return read(from, sibling);
        } catch (Unreadable missing) {
            if (named.equals(sibling) || reach.refusal(from, named) != null) {
                throw missing;
            }
            return read(from, named);
        }
    }

    private Place read(URI from, URI uri) {
        Matcher meta = META_SCHEMA.matcher(uri.toString());
        if (meta.matches()) {
            try (InputStream carried = SchemaRegistry.class.getResourceAsStream("/" + meta.group(1))) {
                if (carried != null) {
                    return register(uri, Syntax.JSON.readTree(carried));
                }
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
        String refusal = reach.refusal(from, uri);
        if (refusal != null) {
            throw new Refused(refusal);
        }
        Unreadable earlier = unreadable.get(uri.toString());
        if (earlier != null) {
            throw earlier;
        }
        try {
            Sources.File file = sources.readReferenced(uri, next -> reach.refusal(from, next) == null);
            Place place = known.containsKey(file.uri.toString())
                    ? known.get(file.uri.toString())
                    : register(file.uri, Syntax.index(file.bytes, limits).tree());
            known.put(uri.toString(), place);
            return place;
        } catch (Unreadable failure) {
            unreadable.put(uri.toString(), failure);
            throw failure;
        }
    }

    private void visit(Place place, URI outer) {
        JsonNode node = place.node();
        URI base = identify(outer, node, "$id", place);
        if (!base.equals(place.file())) {
            bases.put(node, base);
        }
        String anchor = Json.text(node.path("$anchor"));
        if (anchor != null) {
            known.putIfAbsent(base + "#" + anchor, place);
        }
        String dynamic = Json.text(node.path("$dynamicAnchor"));
        if (dynamic != null) {
            known.putIfAbsent(base + "#" + dynamic, place);
            dynamicAnchors.computeIfAbsent(base, key -> new TreeMap<>()).putIfAbsent(dynamic, place);
        }
        BiConsumer<String, JsonNode> descend = (name, child) -> {
            if (child.isContainer()) {
                visit(new Place(place.file(), place.pointer() + Json.step(name), child), base);
            }
        };
        node.forEachEntry(descend);
        for (int i = 0; node.isArray() && i < node.size(); i++) {
            descend.accept(String.valueOf(i), node.get(i));
        }
    }

    private URI identify(URI base, JsonNode node, String keyword, Place place) {
        String id = node.path(keyword).isString() ? node.get(keyword).stringValue() : "#";
        try {
            URI named = id.startsWith("#") ? base : Urls.resolve(base, StringUtils.trimTrailingCharacter(id, '#'));
            known.putIfAbsent(named.toString(), place);
            return named;
        } catch (IllegalArgumentException noUri) {
            return base;
        }
    }

    private static URI resolve(URI base, String address) {
        try {
            return Urls.resolve(base, address.replace('\\', '/'));
        } catch (IllegalArgumentException noUri) {
            throw new Unreadable("is no valid address", "");
        }
    }
}
