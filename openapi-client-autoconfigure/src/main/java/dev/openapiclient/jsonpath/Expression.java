package dev.openapiclient.jsonpath;

import dev.openapiclient.support.Json;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** A part of a filter, in one of the three types of RFC 9535, 2.4.1. */
sealed interface Expression {
    /** True or false. */
    @FunctionalInterface
    non-sealed interface Test extends Expression {
        boolean holds(Run run, JsonNode current);
    }

    /** A JSON value, or a missing node for the RFC's Nothing. */
    @FunctionalInterface
    non-sealed interface Value extends Expression {
        JsonNode of(Run run, JsonNode current);
    }

    /** The nodes that a query selects. */
    record Nodes(Query query) implements Expression {
        Test exist() {
            return (run, current) -> !query.select(run, current).isEmpty();
        }

        Value count() {
            return (run, current) ->
                    Json.NODES.numberNode(query.select(run, current).size());
        }

        Value only() {
            return (run, current) -> {
                List<Match> matches = query.select(run, current);
                return matches.size() == 1 ? matches.get(0).node() : Json.MISSING;
            };
        }
    }
}
