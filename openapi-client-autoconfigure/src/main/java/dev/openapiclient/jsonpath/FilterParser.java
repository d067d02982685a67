package dev.openapiclient.jsonpath;

import dev.openapiclient.jsonpath.Expression.Nodes;
import dev.openapiclient.jsonpath.Expression.Test;
import dev.openapiclient.jsonpath.Expression.Value;
import dev.openapiclient.support.Json;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** Reads the expression of a filter, and holds it to the types of RFC 9535, 2.4.3. */
final class FilterParser {
    /** Not the RFC's: {@code @.tags.length()} for {@code length(@.tags)}. */
    static final String LENGTH = ".length()";

    private static final Pattern NUMBER =
            Pattern.compile("-?(0|[1-9][0-9]{0,500})(\\.[0-9]{1,500})?([eE][-+]?[0-9]{1,9})?");
    private static final Pattern KEYWORD = Pattern.compile("true|false|null");
    private static final Pattern FUNCTION = Pattern.compile("([a-z][a-z0-9_]*+)\\(");
    private static final Pattern SLASHED = Pattern.compile("/(.*?(?<!\\\\))/([imsu]*)");
    private static final int DEEPEST = 64;

    private final Cursor cursor;
    private final QueryParser queries;
    private int depth;

    FilterParser(Cursor cursor, QueryParser queries) {
        this.cursor = cursor;
        this.queries = queries;
    }

    Test test() {
        return nested(() -> {
            List<Test> any = joined("||", this::conjunction);
            return any.size() == 1 ? any.get(0) : (run, node) -> any.stream().anyMatch(each -> each.holds(run, node));
        });
    }

    private Test conjunction() {
        List<Test> all = joined("&&", this::basic);
        return all.size() == 1 ? all.get(0) : (run, node) -> all.stream().allMatch(each -> each.holds(run, node));
    }

    private List<Test> joined(String operator, Supplier<Test> part) {
        List<Test> parts = new ArrayList<>();
        do {
            parts.add(part.get());
        } while (cursor.skipSpace().take(operator));
        return parts;
    }

    private Test basic() {
        boolean negated = cursor.skipSpace().take("!");
        int start = cursor.skipSpace().position();
        Test test;
        if (cursor.take("(")) {
            test = test();
            cursor.expect(")");
        } else {
            test = negated ? asTest(operand(), start) : comparison(operand(), start);
        }
        return negated ? (run, node) -> !test.holds(run, node) : test;
    }

    private Test comparison(Expression first, int start) {
        if (cursor.skipSpace().take("=~")) {
            MatchResult slashed = cursor.skipSpace().take(SLASHED);
            return new Regexp(
                    asValue(first, start),
                    slashed == null
                            ? value()
                            : constant(Json.NODES.stringNode("(?" + slashed.group(2) + ")" + slashed.group(1))),
                    true);
        }
        for (Map.Entry<String, BiPredicate<JsonNode, JsonNode>> operator : Comparisons.OPERATORS) {
            if (cursor.take(operator.getKey())) {
                Value left = asValue(first, start);
                Value right = value();
                return (run, node) -> operator.getValue().test(left.of(run, node), right.of(run, node));
            }
        }
        return asTest(first, start);
    }

    private Value value() {
        int start = cursor.skipSpace().position();
        return asValue(operand(), start);
    }

    private Expression operand() {
        int start = cursor.position();
        Query query = queries.inFilter();
        if (query != null) {
            return cursor.take(LENGTH) ? length(asValue(new Nodes(query), start)) : new Nodes(query);
        }
        MatchResult function = cursor.take(FUNCTION);
        if (function == null) {
            return constant(literal());
        }
        Expression call = nested(() -> call(function.group(1), start));
        cursor.skipSpace().expect(")");
        return call;
    }

    private Expression call(String name, int start) {
        return switch (name) {
            case "length" -> length(value());
            case "count" -> nodes().count();
            case "value" -> nodes().only();
            case "match", "search" -> {
                Value subject = value();
                cursor.skipSpace().expect(",");
                yield new Regexp(subject, value(), name.equals("match"));
            }
            default ->
                throw cursor.fault(start, "expected one of the functions length, count, match, search and value");
        };
    }

    private Nodes nodes() {
        cursor.skipSpace();
        Query query = queries.inFilter();
        if (query == null) {
            throw cursor.expected("a query that begins with '@' or '$'");
        }
        return new Nodes(query);
    }

    private JsonNode literal() {
        String text = cursor.skipSpace().quoted();
        if (text != null) {
            return Json.NODES.stringNode(text);
        }
        MatchResult number = cursor.take(NUMBER);
        if (number != null) {
            return Json.NODES.numberNode(new BigDecimal(number.group()));
        }
        MatchResult keyword = cursor.take(KEYWORD);
        if (keyword != null) {
            return Json.MAPPER.readTree(keyword.group());
        }
        if (cursor.take("[")) {
            return nested(this::list);
        }
        throw cursor.expected("a query, a function, text in quotes, a number, true, false or null");
    }

    /** Not the RFC's, but what {@code in} and its like are given. */
    private JsonNode list() {
        ArrayNode items = Json.NODES.arrayNode();
        if (!cursor.skipSpace().sees("]")) {
            do {
                items.add(literal());
            } while (cursor.skipSpace().take(","));
        }
        cursor.expect("]");
        return items;
    }

    private Test asTest(Expression expression, int start) {
        if (expression instanceof Value) {
            throw cursor.fault(start, "a value must be compared with another");
        }
        return expression instanceof Nodes nodes ? nodes.exist() : (Test) expression;
    }

    private Value asValue(Expression expression, int start) {
        if (expression instanceof Test) {
            throw cursor.fault(start, "a test stands where a value must");
        }
        if (expression instanceof Nodes nodes && !nodes.query().isSingular()) {
            throw cursor.fault(
                    start, "a query that may select several nodes is no value; filter them, as in @.tags[?@ == 'a']");
        }
        return expression instanceof Nodes nodes ? nodes.only() : (Value) expression;
    }

    private <T> T nested(Supplier<T> part) {
        if (++depth > DEEPEST) {
            throw cursor.fault(cursor.position(), "it nests deeper than " + DEEPEST + " levels");
        }
        T read = part.get();
        depth--;
        return read;
    }

    private static Value constant(JsonNode value) {
        return (run, node) -> value;
    }

    private static Value length(Value value) {
        return (run, node) -> Comparisons.length(value.of(run, node));
    }
}
