package dev.openapiclient.validation;

import dev.openapiclient.schema.Checking;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.validation.Assertion.Verdict;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;

/**
 * The quick check: the usual keywords of a translated schema, in a form that is cheap to hold values to. Callers learn
 * from it only that a value is surely valid. For anything else, and for every message, they go to the full validator.
 *
 * <p>Inside, a "no" must be as right as a "yes", since {@code oneOf} and {@code not} turn one into the other. So a
 * part with a keyword that is not known here is handed to the full validator.
 */
@Internal
public final class Outline {
    /** The kinds of value for which each keyword needs the full validator; all of them, if it is not listed. */
    private static final Map<String, Integer> BEYOND = beyond();
    /** Keeps the time in proportion to the value's size where unions without tags hold each other. */
    private static final int MOST_TRIALS = 256;

    private static final int KNOWN = Piece.NULL << 1;

    private final Check whole;
    private final int kinds;
    /** The kinds of value that go to the full validator. */
    private final int handedOn;

    private final Scalars scalars;
    private final NameTable<Member> members;
    private final int required;
    private final Check items;
    private final int minItems;
    private final int maxItems;
    private final int minProperties;
    private final int maxProperties;
    /** What other schemas say of the same value. */
    private final Check[] also;

    private final Dispatch[] unions;
    private final Part[] parts;
    /** The kinds of scalar of which every value is valid, with {@link #KNOWN}. A race works it out twice. */
    private int free;

    /** @param required its number among the required members, or -1 */
    private record Member(Check check, int required) {}

    private interface Part extends Predicate<Piece> {}

    /** The quick check of a schema. */
    public static Outline of(Schema schema, Checking checking) {
        return Check.of(schema, checking).outline();
    }

    Outline(JsonNode schema, Check whole, Validators validators) {
        this.whole = whole;
        this.kinds = kinds(schema);
        this.scalars = new Scalars(schema, whole, validators.schemas.patterns);
        // Whether 1.0 is an integer is for the full validator to say.
        boolean onlyWhole = (kinds & (Piece.INTEGER | Piece.DECIMAL)) == Piece.INTEGER;
        int beyond = onlyWhole ? Piece.DECIMAL : 0;
        for (String keyword : schema.propertyNames()) {
            beyond |= BEYOND.getOrDefault(keyword, -1);
        }
        this.handedOn = beyond;
        List<String> names =
                Json.texts(schema.path("required")).stream().distinct().toList();
        this.required = names.size();
        Map<String, Member> named = new HashMap<>();
        Member additional = new Member(validators.of(schema.path("additionalProperties")), -1);
        names.forEach(name -> named.put(name, new Member(additional.check, names.indexOf(name))));
        schema.path("properties")
                .forEachEntry(
                        (name, member) -> named.put(name, new Member(validators.of(member), names.indexOf(name))));
        this.members = new NameTable<>(named, additional);
        this.items = validators.of(schema.path("items"));
        this.minItems = schema.path("minItems").asInt(0);
        this.maxItems = schema.path("maxItems").asInt(Integer.MAX_VALUE);
        this.minProperties = schema.path("minProperties").asInt(0);
        this.maxProperties = schema.path("maxProperties").asInt(Integer.MAX_VALUE);
        List<Assertion> assertions = Assertion.in(schema.path(Assertion.KEYWORD));
        List<Check> targets = new ArrayList<>();
        List<Dispatch> dispatches = new ArrayList<>();
        for (Assertion assertion : assertions) {
            Check target = assertion.target();
            if (target != null) {
                targets.add(target);
            } else if (assertion instanceof Dispatch union) {
                dispatches.add(union);
            }
        }
        targets.addAll(checks(schema.path("allOf"), validators));
        this.also = targets.toArray(new Check[0]);
        this.unions = dispatches.toArray(new Dispatch[0]);
        this.parts = parts(schema, validators).toArray(new Part[0]);
    }

    boolean surelyAccepts(JsonNode value) {
        try {
            return takes(Piece.of("", value));
        } catch (Unsure unsure) {
            return false;
        }
    }

    boolean surelyAccepts(Piece value) {
        try {
            return accepts(value);
        } catch (Unsure | StackOverflowError | LinkageError | OutOfMemoryError unsure) {
            return false;
        }
    }

    private boolean accepts(Piece value) {
        int kind = value.kind;
        if (kind <= Piece.ARRAY && ++value.trials > MOST_TRIALS) {
            throw new Unsure();
        }
        if ((kind & handedOn) != 0) {
            return whole.passes(value.tree());
        }
        if ((kind & kinds) == 0) {
            return false;
        }
        boolean own = kind == Piece.OBJECT
                ? acceptsMembers(value)
                : kind == Piece.ARRAY ? acceptsItems(value) : scalars.accept(value);
        for (int i = 0; own && i < also.length; i++) {
            own = also[i].outline().accepts(value);
        }
        for (int i = 0; own && i < unions.length; i++) {
            own = holds(unions[i].verdict(value), value);
        }
        for (int i = 0; own && i < parts.length; i++) {
            own = parts[i].test(value);
        }
        return own;
    }

    /** As {@link #accepts}, in one step for the usual member, of which only the type is asked. */
    private boolean takes(Piece value) {
        return (free() & value.kind) != 0 || accepts(value);
    }

    private int free() {
        int known = free;
        if (known == 0) {
            known = parts.length == 0 && scalars.silent ? kinds & ~handedOn & Piece.SCALARS : 0;
            for (int i = 0; known != 0 && i < also.length; i++) {
                known &= also[i].outline().free();
            }
            for (Dispatch union : unions) {
                for (int kind = Piece.STRING; kind <= Piece.NULL; kind <<= 1) {
                    Check branch = (known & kind) == 0
                            ? null
                            : union.verdict(new Piece(kind, "", "")).check();
                    known &= (branch == null ? 0 : branch.outline().free()) | ~kind;
                }
            }
            known |= KNOWN;
            free = known;
        }
        return known;
    }

    private boolean acceptsMembers(Piece object) {
        long seen = 0;
        BitSet seenBeyond = required > Long.SIZE ? new BitSet(required) : null;
        int size = 0;
        for (Piece each = object.first; each != null; each = each.next) {
            Member member = members.get(each.name);
            if (!member.check.outline().takes(each)) {
                return false;
            }
            if (member.required >= Long.SIZE && seenBeyond != null) {
                seenBeyond.set(member.required);
            } else if (member.required >= 0) {
                seen |= 1L << member.required;
            }
            size++;
        }
        return Long.bitCount(seen) + (seenBeyond == null ? 0 : seenBeyond.cardinality()) == required
                && size >= minProperties
                && size <= maxProperties;
    }

    private boolean acceptsItems(Piece array) {
        int size = 0;
        for (Piece each = array.first; each != null; each = each.next) {
            if (!items.outline().takes(each)) {
                return false;
            }
            size++;
        }
        return size >= minItems && size <= maxItems;
    }

    private static List<Part> parts(JsonNode schema, Validators validators) {
        List<Part> parts = new ArrayList<>();
        for (Assertion assertion : Assertion.in(schema.path(Assertion.KEYWORD))) {
            if (assertion.target() == null && !(assertion instanceof Dispatch)) {
                parts.add(value -> holds(assertion.judge(value.tree()), value));
            }
        }
        if (schema.has("anyOf")) {
            List<Check> branches = checks(schema.get("anyOf"), validators);
            parts.add(value -> matches(branches, value, 1) == 1);
        }
        if (schema.has("oneOf")) {
            List<Check> branches = checks(schema.get("oneOf"), validators);
            parts.add(value -> matches(branches, value, 2) == 1);
        }
        if (schema.has("not")) {
            Check forbidden = validators.of(schema.get("not"));
            parts.add(value -> !forbidden.outline().accepts(value));
        }
        if (schema.has("if")) {
            Check condition = validators.of(schema.get("if"));
            Check then = validators.of(schema.path("then"));
            Check otherwise = validators.of(schema.path("else"));
            parts.add(value -> (condition.outline().accepts(value) ? then : otherwise)
                    .outline()
                    .accepts(value));
        }
        if (schema.has("propertyNames")) {
            Check names = validators.of(schema.get("propertyNames"));
            parts.add(value -> value.kind != Piece.OBJECT
                    || Stream.iterate(value.first, Objects::nonNull, each -> each.next)
                            .allMatch(each -> names.outline().accepts(new Piece(Piece.STRING, "", each.name))));
        }
        return parts;
    }

    private static boolean holds(Verdict verdict, Piece value) {
        Check check = verdict.check();
        return check != null ? check.outline().accepts(value) : verdict.problem() == null;
    }

    /** How many of the branches accept the value, counted no further than needed. */
    private static int matches(List<Check> branches, Piece value, int enough) {
        int count = 0;
        for (int i = 0; count < enough && i < branches.size(); i++) {
            count += branches.get(i).outline().accepts(value) ? 1 : 0;
        }
        return count;
    }

    private static List<Check> checks(JsonNode schemas, Validators validators) {
        return schemas.valueStream().map(validators::of).toList();
    }

    private static int kinds(JsonNode schema) {
        if (!schema.has("type")) {
            return schema.equals(BooleanNode.FALSE) ? 0 : -1;
        }
        int kinds = 0;
        for (String type : Json.texts(schema.get("type"))) {
            kinds |= switch (type) {
                case "object" -> Piece.OBJECT;
                case "array" -> Piece.ARRAY;
                case "string" -> Piece.STRING;
                case "integer" -> Piece.INTEGER;
                case "number" -> Piece.INTEGER | Piece.DECIMAL;
                case "boolean" -> Piece.BOOLEAN;
                default -> Piece.NULL;
            };
        }
        return kinds;
    }

    private static Map<String, Integer> beyond() {
        Map<String, Integer> kinds = new HashMap<>();
        put(kinds, 0, List.of("type", "properties", "required", "additionalProperties", "propertyNames", "items"));
        put(kinds, 0, List.of("minItems", "maxItems", "minProperties", "maxProperties", "allOf", "anyOf", "oneOf"));
        put(kinds, 0, List.of("not", "if", "then", "else", Assertion.KEYWORD));
        put(kinds, 0, Scalars.KEYWORDS);
        put(
                kinds,
                Piece.OBJECT,
                List.of("patternProperties", "dependentRequired", "dependentSchemas", "unevaluatedProperties"));
        put(
                kinds,
                Piece.ARRAY,
                List.of("prefixItems", "contains", "minContains", "maxContains", "uniqueItems", "unevaluatedItems"));
        kinds.put("enum", Piece.OBJECT | Piece.ARRAY | Piece.DECIMAL);
        return Map.copyOf(kinds);
    }

    private static void put(Map<String, Integer> table, int kinds, Collection<String> keywords) {
        for (String keyword : keywords) {
            table.put(keyword, kinds);
        }
    }
}
