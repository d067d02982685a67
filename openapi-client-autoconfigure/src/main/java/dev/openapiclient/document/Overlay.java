package dev.openapiclient.document;

import dev.openapiclient.support.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.noear.snack4.ONode;
import org.noear.snack4.jsonpath.JsonPath;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Applies the actions of an OpenAPI Overlay (1.0 or 1.1) to a tree. */
final class Overlay {
    private final JsonNode document;

    /** A selected node: the member or the item of its parent. The root has no parent. */
    private record Match(
            @Nullable JsonNode parent, @Nullable String name, int index, JsonNode node) {}

    private Overlay(JsonNode document) {
        this.document = document;
    }

    /** Changes the document in place, and returns the targets that matched nothing. */
    static List<String> apply(JsonNode overlay, JsonNode document) {
        if (!overlay.has("overlay") || !overlay.path("actions").isArray()) {
            throw new Unreadable("is not an overlay", "An overlay has the members 'overlay', 'info' and 'actions'.");
        }
        List<String> unmatched = new ArrayList<>();
        for (JsonNode action : overlay.get("actions")) {
            String target = Json.text(action.path("target"), "");
            if (!new Overlay(document).act(action, target)) {
                unmatched.add(target);
            }
        }
        return unmatched;
    }

    private boolean act(JsonNode action, String target) {
        List<Match> matches = select(target);
        if (Json.isTrue(action.path("remove"))) {
            // From the back, so that the indexes still to be removed stay right.
            matches.stream()
                    .sorted(Comparator.comparingInt(Match::index).reversed())
                    .forEach(Overlay::remove);
        } else if (action.has("update") || action.has("copy")) {
            JsonNode change = action.has("update") ? action.get("update") : single(Json.text(action.get("copy"), ""));
            matches.forEach(match -> update(match, change.deepCopy(), target));
        }
        return !matches.isEmpty();
    }

    private JsonNode single(String query) {
        List<Match> matches = select(query);
        if (matches.size() != 1) {
            throw new Unreadable(
                    "copies from '" + query + "', which selects " + matches.size() + " nodes", "Make it select one.");
        }
        return matches.get(0).node().deepCopy();
    }

    private List<Match> select(String query) {
        if (query.strip().equals("$")) {
            return List.of(new Match(null, null, -1, document));
        }
        IdentityHashMap<ONode, Match> places = new IdentityHashMap<>();
        ONode mirror = mirror(new Match(null, null, -1, document), places);
        try {
            checkBrackets(query);
            Set<ONode> seen = Collections.newSetFromMap(new IdentityHashMap<>());
            return JsonPath.parse(query).select(mirror).getNodeList().stream()
                    .filter(seen::add)
                    .map(places::get)
                    .filter(Objects::nonNull)
                    .toList();
        } catch (RuntimeException invalid) {
            throw new Unreadable(
                    "has the target '" + query + "', which is no valid JSONPath: " + invalid.getMessage(),
                    "Write it by RFC 9535, as in $.paths['/books'].get.");
        }
    }

    /** The library reads a query up to an unclosed bracket, and would then select far more than was meant. */
    private static void checkBrackets(String query) {
        String bare = query.replaceAll("'(\\\\.|[^'\\\\])*'|\"(\\\\.|[^\"\\\\])*\"", "");
        if (!query.startsWith("$")
                || query.endsWith(".")
                || bare.matches("(?s).*['\"].*")
                || StringUtils.countOccurrencesOf(bare, "[") != StringUtils.countOccurrencesOf(bare, "]")
                || StringUtils.countOccurrencesOf(bare, "(") != StringUtils.countOccurrencesOf(bare, ")")) {
            throw new IllegalArgumentException("it must start with $, and close each bracket and quote");
        }
    }

    /** The tree in the JSONPath library's own model, with a way back from each of its nodes. */
    private static ONode mirror(Match place, IdentityHashMap<ONode, Match> places) {
        JsonNode node = place.node();
        ONode mirror = new ONode();
        if (node.isObject()) {
            Map<String, ONode> members = mirror.asObject().getObject();
            node.forEachEntry((name, child) -> members.put(name, mirror(new Match(node, name, -1, child), places)));
        } else if (node.isArray()) {
            List<ONode> items = mirror.asArray().getArray();
            for (int i = 0; i < node.size(); i++) {
                items.add(mirror(new Match(node, null, i, node.get(i)), places));
            }
        } else if (!node.isNull()) {
            mirror.setValue(
                    node.isNumber() ? node.numberValue() : node.isBoolean() ? node.booleanValue() : node.asString());
        } else {
            mirror.setValue(null);
        }
        places.put(mirror, place);
        return mirror;
    }

    private static void remove(Match match) {
        if (match.parent() instanceof ObjectNode object) {
            object.remove(match.name());
        } else if (match.parent() instanceof ArrayNode array) {
            array.remove(match.index());
        }
    }

    private static void update(Match match, JsonNode change, String target) {
        if (match.node() instanceof ArrayNode array) {
            (change.isArray() ? change : List.of(change)).forEach(array::add);
        } else if (match.node() instanceof ObjectNode object && change.isObject()) {
            merge(object, change);
        } else if (match.node().isContainer() || change.isContainer()) {
            throw new Unreadable(
                    "updates '" + target + "' with a value of another kind",
                    "Update an object with an object, and a plain value with a plain value.");
        } else if (match.parent() instanceof ObjectNode object) {
            object.set(match.name(), change);
        } else if (match.parent() instanceof ArrayNode array) {
            array.set(match.index(), change);
        }
    }

    private static void merge(ObjectNode target, JsonNode change) {
        change.forEachEntry((name, value) -> {
            if (target.get(name) instanceof ObjectNode inner && value.isObject()) {
                merge(inner, value);
            } else if (target.get(name) instanceof ArrayNode array && value instanceof ArrayNode more) {
                array.addAll(more);
            } else {
                target.set(name, value);
            }
        });
    }
}
