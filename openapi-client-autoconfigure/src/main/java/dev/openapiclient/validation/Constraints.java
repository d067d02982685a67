package dev.openapiclient.validation;

import dev.openapiclient.schema.Coercion;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Schemas;
import dev.openapiclient.support.Json;
import dev.openapiclient.validation.Assertion.Verdict;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.LongNode;
import tools.jackson.databind.node.ObjectNode;

/** Copies the keywords of a schema that hold no other schema. A broken one costs a warning and is left out. */
final class Constraints {
    /** The formats that are asserted. Documents use others, such as {@code time}, too loosely to refuse a call. */
    private static final Set<String> FORMATS = Set.of("date", "date-time", "uuid", "hostname", "ipv4", "ipv6", "uri");

    private static final Pattern EMAIL = Pattern.compile("(\"[^\"]*\"|[^\\s@\"]+)@[^\\s@]+");

    private final Schemas schemas;
    private final JsonNode source;
    private final ObjectNode target;
    private final List<String> types;

    Constraints(Schemas schemas, JsonNode source, ObjectNode target) {
        this.schemas = schemas;
        this.source = source;
        this.target = target;
        List<String> declared = Json.texts(source.path("type"));
        this.types = Schema.isIntOrString(source) && declared.equals(List.of("string"))
                ? List.of("string", "integer")
                : declared;
    }

    void copy(boolean formats) {
        if (!Schema.TYPES.containsAll(types)) {
            broken("type", "is no JSON type");
        } else {
            types.forEach(type -> target.withArrayProperty("type").add(type));
        }
        values();
        bound("minimum", "exclusiveMinimum");
        bound("maximum", "exclusiveMaximum");
        for (String measure : List.of("Length", "Items", "Properties", "Contains")) {
            count("min" + measure);
            count("max" + measure);
            checkOrder("min" + measure, "max" + measure);
        }
        checkOrder("minimum", "maximum");
        multipleOf();
        if (Json.isTrue(source.path("uniqueItems"))) {
            target.put("uniqueItems", true);
        }
        String pattern = Json.text(source.path("pattern"));
        if (pattern != null && schemas.patterns.isUsable(pattern)) {
            target.put("pattern", pattern);
        }
        if (formats) {
            format(Json.text(source.path("format"), ""));
        }
    }

    private void values() {
        JsonNode listed = source.has("const") ? Json.NODES.arrayNode().add(source.get("const")) : source.path("enum");
        // AutoRest's mark for a list that only names the values known so far.
        if (listed.isMissingNode() || Json.isTrue(source.path("x-ms-enum").path("modelAsString"))) {
            return;
        }
        // Documents list 1 for a string and "1" for an integer, and mean the value that the type allows.
        List<JsonNode> allowed = listed.valueStream()
                .map(value -> Coercion.scalar(value, Set.copyOf(types), true))
                .toList();
        if (!listed.isArray()
                || allowed.stream()
                        .noneMatch(value ->
                                !target.has("type") || types.stream().anyMatch(type -> Coercion.has(value, type)))) {
            broken("enum", "allows no value of its type");
        } else if (allowed.stream().anyMatch(JsonNode::isContainer)) {
            // networknt compares numbers inside an object by their Java type.
            ((Assertion) value -> allowed.stream().anyMatch(each -> Json.same(each, value))
                            ? Verdict.FINE
                            : Verdict.wrong("must be one of " + allowed))
                    .addTo(target);
        } else {
            target.putArray("enum").addAll(allowed);
        }
    }

    private void bound(String inclusive, String exclusive) {
        // Before 3.1 the exclusive keyword is a flag on the inclusive one.
        boolean flag = source.path(exclusive).isBoolean();
        JsonNode limit = number(inclusive);
        if (limit != null) {
            target.set(flag && Json.isTrue(source.get(exclusive)) ? exclusive : inclusive, limit);
        }
        JsonNode beyond = flag ? null : number(exclusive);
        if (beyond != null) {
            target.set(exclusive, beyond);
        }
    }

    private void count(String keyword) {
        JsonNode count = number(keyword);
        if (count == null) {
            return;
        }
        if (!count.canConvertToExactIntegral() || count.decimalValue().signum() < 0) {
            broken(keyword, "is no count");
        } else if (count.canConvertToInt()) {
            target.put(keyword, count.intValue());
        }
    }

    private void checkOrder(String least, String most) {
        if (target.has(least)
                && target.has(most)
                && target.get(least).decimalValue().compareTo(target.get(most).decimalValue()) > 0) {
            broken(most, "is below its " + least);
            target.remove(most);
        }
    }

    private void multipleOf() {
        JsonNode given = number("multipleOf");
        if (given == null) {
            return;
        }
        BigDecimal step = given.decimalValue();
        if (step.signum() <= 0) {
            broken("multipleOf", "is not positive");
        } else {
            // networknt takes whole numbers through a double here.
            ((Assertion) value -> !value.isNumber() || isMultiple(value.decimalValue(), step)
                            ? Verdict.FINE
                            : Verdict.wrong("must be a multiple of " + step.toPlainString()))
                    .addTo(target);
        }
    }

    private static boolean isMultiple(BigDecimal value, BigDecimal step) {
        // Dividing 1e999999999 would take minutes, and further zeros at the end change nothing.
        BigDecimal shortened = value.scale() < -1000 ? new BigDecimal(value.unscaledValue(), -1000) : value;
        return shortened.remainder(step).signum() == 0;
    }

    private void format(String format) {
        if (FORMATS.contains(format)) {
            target.put("format", format);
        } else if (format.equals("email")) {
            // networknt holds the domain to a list of top-level domains, which has no internal or recent ones.
            ((Assertion) value -> !value.isString()
                                    || EMAIL.matcher(value.stringValue()).matches()
                            ? Verdict.FINE
                            : Verdict.wrong("must be an email address"))
                    .addTo(target);
        } else if (format.equals("int32") || format.equals("int64")) {
            long most = format.equals("int32") ? Integer.MAX_VALUE : Long.MAX_VALUE;
            target.putIfAbsent("minimum", LongNode.valueOf(-most - 1));
            target.putIfAbsent("maximum", LongNode.valueOf(most));
        }
    }

    private @Nullable JsonNode number(String keyword) {
        JsonNode value = Coercion.scalar(source.path(keyword), Set.of("number"), false);
        if (!value.isNumber() && !Json.isAbsent(value)) {
            broken(keyword, "is no number");
        }
        return value.isNumber() ? value : null;
    }

    private void broken(String keyword, String problem) {
        schemas.warn("a schema's " + keyword + " "
                + StringUtils.truncate(source.path(keyword).toString()) + " " + problem);
    }
}
