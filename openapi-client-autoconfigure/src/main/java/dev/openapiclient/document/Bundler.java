package dev.openapiclient.document;

import dev.openapiclient.document.Targets.Place;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Urls;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Makes one document of many files. A schema from another file becomes a component with a name of its own, which
 * keeps cycles intact. Anything else is copied to where it is referred to. A reference that cannot be followed stays,
 * marked with the reason, so that it fails only what uses it.
 */
final class Bundler {
    private final Targets targets;
    private final Limits limits;
    private final Place root;
    private final String schemasPointer;
    private final List<String> warnings;
    private final Map<String, String> names = new HashMap<>();
    private final Set<String> taken = new HashSet<>();
    private final Deque<Place> pending = new ArrayDeque<>();
    private final Set<String> copying = new HashSet<>();
    private final Map<String, JsonNode> copies = new HashMap<>();

    Bundler(Targets targets, Limits limits, Place root, Format format, List<String> warnings) {
        this.targets = targets;
        this.limits = limits;
        this.root = root;
        this.schemasPointer = format == Format.SWAGGER ? "/definitions" : "/components/schemas";
        this.warnings = warnings;
    }

    ObjectNode bundle() {
        adoptDeclaredNames();
        ObjectNode document = (ObjectNode) copy(Part.ROOT, root.node(), root.file());
        for (Place next = pending.poll(); next != null; next = pending.poll()) {
            JsonNode schema = copy(Part.SCHEMA, next.node(), next.file());
            document.withObject(schemasPointer, JsonNode.OverwriteMode.ALL, true)
                    .set(names.get(next.key()), schema);
        }
        return document;
    }

    /** Where a component only refers to another file, that file's schema takes the component's name. */
    private void adoptDeclaredNames() {
        root.node().at(schemasPointer).forEachEntry((name, schema) -> {
            taken.add(name);
            if (schema.size() == 1 && schema.path("$ref").isString()) {
                Place target = find(root.file(), schema, schema.get("$ref").stringValue(), Json.NODES.objectNode());
                if (target != null
                        && !target.file().equals(root.file())
                        && names.putIfAbsent(target.key(), name) == null) {
                    pending.add(target);
                }
            }
        });
    }

    private JsonNode copy(Part part, JsonNode source, URI file) {
        if (!(source instanceof ObjectNode object)) {
            return source;
        }
        ObjectNode copy = Json.NODES.objectNode().setAll(object);
        part.replaceChildren(copy, (inner, child) -> copy(inner, child, file), (map, each) -> expand(map, each, file));
        if (part == Part.SCHEMA) {
            copy.remove(List.of("$id", "$anchor"));
            rewriteMapping(source, copy, file);
            keepDynamicScope(source, copy, file);
        }
        if (!source.path("$ref").isString()) {
            return copy;
        }
        Place target = find(file, source, source.get("$ref").stringValue(), copy);
        if (target == null) {
            return copy;
        }
        if (part == Part.SCHEMA || target.file().equals(root.file())) {
            return copy.put("$ref", pointerTo(target));
        }
        return inline(part.name(), target, copy, () -> copy(part, target.node(), target.file()));
    }

    /** Copies a map of parts. Split documents put a reference in its place, though the specification does not. */
    private JsonNode expand(JsonNode map, Part each, URI file) {
        ObjectNode copy = Json.NODES.objectNode();
        map.forEachEntry((name, child) -> copy.set(name, copy(each, child, file)));
        Place target =
                map.path("$ref").isString() ? find(file, map, map.get("$ref").stringValue(), copy) : null;
        if (target == null) {
            return copy;
        }
        if (each == Part.SCHEMA && map == root.node().at(schemasPointer)) {
            target.node().propertyNames().forEach(name -> {
                taken.add(name);
                names.putIfAbsent(target.key() + Json.step(name), name);
            });
        }
        return inline(
                "map of " + each,
                target,
                copy,
                () -> target.node().isArray() ? copyAll(each, target) : expand(target.node(), each, target.file()));
    }

    private JsonNode copyAll(Part each, Place list) {
        return Json.NODES
                .arrayNode()
                .addAll(list.node()
                        .valueStream()
                        .map(item -> copy(each, item, list.file()))
                        .toList());
    }

    private JsonNode inline(String kind, Place target, ObjectNode site, Supplier<JsonNode> copier) {
        String key = kind + " " + target.key();
        JsonNode inlined = copies.get(key);
        if (inlined == null) {
            if (!copying.add(key)) {
                return site.put(Document.UNRESOLVED, "leads back to itself");
            }
            limits.checkDepth(copying.size());
            inlined = copier.get();
            copying.remove(key);
            copies.put(key, inlined);
        }
        site.remove("$ref");
        return inlined instanceof ObjectNode members && !site.isEmpty()
                ? Json.NODES.objectNode().setAll(members).setAll(site)
                : inlined;
    }

    private void rewriteMapping(JsonNode source, ObjectNode copy, URI file) {
        if (source.path("discriminator").deepCopy() instanceof ObjectNode discriminator) {
            if (discriminator.path("mapping") instanceof ObjectNode mapping) {
                mapping.properties().forEach(entry -> entry.setValue(mapped(entry.getValue(), source, file)));
            }
            if (discriminator.has("defaultMapping")) {
                discriminator.set("defaultMapping", mapped(discriminator.get("defaultMapping"), source, file));
            }
            copy.set("discriminator", discriminator);
        }
    }

    /** A discriminator names a schema by a component's name, which stays, or by a reference. */
    private JsonNode mapped(JsonNode named, JsonNode holder, URI file) {
        String reference = Json.text(named, "");
        boolean name = !reference.matches(".*([/#].*|\\.(json|ya?ml))");
        Place target = name ? null : find(file, holder, reference, Json.NODES.objectNode());
        return target == null ? named : Json.NODES.stringNode(pointerTo(target));
    }

    /** Notes what {@code $dynamicRef} needs to know of the resources, whose borders are lost in one document. */
    private void keepDynamicScope(JsonNode source, ObjectNode copy, URI file) {
        targets.dynamicAnchors(file, source).forEach((name, place) -> copy.withObjectProperty(Document.DYNAMIC_ANCHORS)
                .put(name, pointerTo(place)));
        if (source.path("$dynamicRef").isString()) {
            String reference = source.get("$dynamicRef").stringValue();
            ObjectNode site = copy.putObject(Document.DYNAMIC_TARGET).put("$ref", reference);
            Place target = find(file, source, reference, site);
            if (target != null) {
                site.put("$ref", pointerTo(target));
                String anchor = Json.text(target.node().path("$dynamicAnchor"));
                if (anchor != null && reference.endsWith("#" + anchor)) {
                    site.put("anchor", anchor);
                }
            }
        }
    }

    private @Nullable Place find(URI file, JsonNode holder, String reference, ObjectNode site) {
        try {
            return targets.find(file, holder, reference);
        } catch (Unreadable | Targets.Refused failure) {
            site.put(Document.UNRESOLVED, failure.getMessage());
            if (failure instanceof Targets.Refused) {
                site.put(Document.REFUSED, true);
            }
            warnings.add("the reference '" + Document.shown(reference) + "' in " + Urls.shown(file) + " "
                    + failure.getMessage());
            return null;
        }
    }

    private String pointerTo(Place target) {
        String pointer =
                target.file().equals(root.file()) ? target.pointer() : schemasPointer + Json.step(nameOf(target));
        return "#" + pointer.replace("%", "%25");
    }

    private String nameOf(Place target) {
        return names.computeIfAbsent(target.key(), key -> {
            String path = target.pointer().isEmpty()
                    ? Urls.shown(target.file()).replaceFirst("\\.\\w+$", "")
                    : target.pointer();
            String wanted = path.substring(path.lastIndexOf('/') + 1).replaceAll("[^\\w.-]", "_");
            String name = wanted;
            for (int n = 2; !taken.add(name); n++) {
                name = wanted + "_" + n;
            }
            pending.add(target);
            return name;
        });
    }
}
