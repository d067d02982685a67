package dev.openapiclient.jsonpath;

import static java.util.Map.entry;

import dev.openapiclient.support.Json;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import tools.jackson.databind.JsonNode;

/** The operators between two values: those of RFC 9535, 2.3.5.2.2, then the words that Java libraries add. */
final class Comparisons {
    /** No operator comes after one that it begins with. */
    static final List<Map.Entry<String, BiPredicate<JsonNode, JsonNode>>> OPERATORS = List.of(
            entry("==", Json::same),
            entry("!=", (a, b) -> !Json.same(a, b)),
            entry("<=", (a, b) -> less(a, b) || Json.same(a, b)),
            entry(">=", (a, b) -> less(b, a) || Json.same(a, b)),
            entry("<", Comparisons::less),
            entry(">", (a, b) -> less(b, a)),
            entry("in", (a, b) -> holds(b, a)),
            entry("nin", (a, b) -> !holds(b, a)),
            entry("contains", (a, b) -> holds(a, b) || texts(a, b, String::contains)),
            entry("startsWith", (a, b) -> texts(a, b, String::startsWith)),
            entry("endsWith", (a, b) -> texts(a, b, String::endsWith)),
            entry("anyof", (a, b) -> a.isArray() && a.valueStream().anyMatch(item -> holds(b, item))),
            entry("noneof", (a, b) -> a.isArray() && a.valueStream().noneMatch(item -> holds(b, item))),
            entry("subsetof", (a, b) -> a.isArray() && a.valueStream().allMatch(item -> holds(b, item))),
            entry("size", (a, b) -> b.isNumber() && Json.same(length(a), b)),
            entry(
                    "empty",
                    (a, b) -> b.isBoolean() && b.booleanValue() == (length(a).asInt(0) == 0)));

    private Comparisons() {}

    /** The characters of a string or the children of a container; missing for anything else. */
    static JsonNode length(JsonNode value) {
        if (value.isString()) {
            return Json.NODES.numberNode(value.stringValue().codePoints().count());
        }
        return value.isContainer() ? Json.NODES.numberNode(value.size()) : Json.MISSING;
    }

    private static boolean less(JsonNode first, JsonNode second) {
        if (first.isNumber() && second.isNumber()) {
            return first.decimalValue().compareTo(second.decimalValue()) < 0;
        }
        // By code points, which Java's own order of strings is not.
        return texts(
                first,
                second,
                (a, b) ->
                        Arrays.compare(a.codePoints().toArray(), b.codePoints().toArray()) < 0);
    }

    private static boolean holds(JsonNode list, JsonNode value) {
        return list.isArray() && list.valueStream().anyMatch(item -> Json.same(item, value));
    }

    private static boolean texts(JsonNode first, JsonNode second, BiPredicate<String, String> test) {
        return first.isString() && second.isString() && test.test(first.stringValue(), second.stringValue());
    }
}
