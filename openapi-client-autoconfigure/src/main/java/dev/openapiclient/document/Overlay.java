package dev.openapiclient.document;

import dev.openapiclient.jsonpath.JsonPath;
import dev.openapiclient.jsonpath.Match;
import dev.openapiclient.support.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Applies the actions of an OpenAPI Overlay (1.0 or 1.1) to a tree. */
final class Overlay {
    private final JsonNode document;

    private Overlay(JsonNode document) {
        this.document = document;
    }

    /** Changes the document in place, and returns a warning for each action that did nothing. */
    static List<String> apply(JsonNode overlay, String location, JsonNode document) {
        if (!overlay.has("overlay") || !overlay.path("actions").isArray()) {
            throw new Unreadable("is not an overlay", "An overlay has the members 'overlay', 'info' and 'actions'.");
        }
        List<String> warnings = new ArrayList<>();
        for (JsonNode action : overlay.get("actions")) {
            String target = Json.text(action.path("target"), "");
            String subject = "the target '" + target + "' of the overlay " + location;
            if (!new Overlay(document).act(action, target)) {
                warnings.add(subject + " matches nothing");
            } else if (!action.has("update") && !action.has("copy") && !action.has("remove")) {
                warnings.add(subject + " has no 'update', 'copy' or 'remove'");
            }
        }
        return warnings;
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

    /** Each selected place once. */
    private List<Match> select(String query) {
        JsonPath path;
        try {
            path = JsonPath.parse(query.stripLeading());
        } catch (IllegalArgumentException invalid) {
            throw new Unreadable(
                    "has the target '" + query + "', which is no valid JSONPath: " + invalid.getMessage(),
                    "Write it by RFC 9535, as in $.paths['/books'].get.");
        }
        try {
            IdentityHashMap<JsonNode, Set<Object>> seen = new IdentityHashMap<>();
            return path.select(document).stream()
                    .filter(match -> match.parent() == null
                            || seen.computeIfAbsent(match.parent(), parent -> new HashSet<>())
                                    .add(match.name() != null ? match.name() : match.index()))
                    .toList();
        } catch (IllegalArgumentException tooCostly) {
            throw new Unreadable(
                    "has the target '" + query + "', and " + tooCostly.getMessage(), "Make it select less.");
        }
    }

    private static void remove(Match match) {
        if (match.parent() instanceof ObjectNode object) {
            object.remove(match.name());
        } else if (match.parent() instanceof ArrayNode array) {
            array.remove(match.index());
        } else {
            throw new Unreadable("removes the whole document", "Give the action a target inside it.");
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
