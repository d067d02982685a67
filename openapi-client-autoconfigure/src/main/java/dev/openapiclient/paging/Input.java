package dev.openapiclient.paging;

import dev.openapiclient.codec.Trees;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.operation.Location;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Inputs;
import dev.openapiclient.schema.Coercion;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.support.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;

/**
 * A place in a request that can ask for another page: a parameter, or a member of the body or of a parameter.
 *
 * @param name what a setting calls it: {@code after}, {@code body/after} or {@code pageable/page}
 * @param word its name as a word
 * @param schema what it takes
 * @param parameter the parameter that it is, or is in; null in the body
 * @param inside the JSON pointer from there; empty for a whole parameter
 */
record Input(
        String name, String word, Schema schema, @Nullable Parameter parameter, String inside) {
    private static final String BODY = "body";
    private static final Pattern TIME = Pattern.compile("\\b(date|time|timestamp|datetime|epoch|unix|utc|seconds"
            + "|milliseconds|minutes|timezone|year|bytes?|iso.?8601)\\b");
    private static final Pattern FROM_ZERO = Pattern.compile("(zero|\\b0)[- ](based|indexed|relative)"
            + "|(start(s|ing)?|begin(s|ning)?|indexed|numbered|counted) (at|from|with) (page )?.?(0|zero)\\b"
            + "|first page is .?(0|zero)\\b|\\(0\\.\\.n\\)");
    private static final Pattern FROM_ONE = Pattern.compile(
            "(one|\\b1)[- ](based|indexed|relative)|(start(s|ing)?|begin(s|ning)?) (at|from|with) (page )?.?(1|one)\\b");

    /** Every input of the operation. Members of a JSON body come first, since a server that has both reads those. */
    static List<Input> all(Plan plan) {
        List<Input> inBody = new ArrayList<>();
        addMembers(BODY, "", "", bodySchema(plan), null, inBody);
        List<Input> all = new ArrayList<>();
        for (Parameter parameter : plan.parameters()) {
            String word = wordOf(parameter);
            if (parameter.schema().is("object")) {
                addMembers(plan.nameOf(parameter), "", word, parameter.schema(), parameter, all);
            } else if (parameter.in() != Location.PATH || Word.PAGE.is(word) || Word.OFFSET.is(word)) {
                all.add(new Input(plan.nameOf(parameter), word, parameter.schema(), parameter, ""));
            }
        }
        boolean json = !plan.body().contents().isEmpty()
                && MediaTypes.isJson(plan.body().contents().get(0).type())
                && !plan.method().equals(HttpMethod.GET);
        all.addAll(json ? 0 : all.size(), inBody);
        return List.copyOf(all);
    }

    /** @throws ConfigurationException if the operation has no such input */
    static Input named(Plan plan, Setting<String> setting, String name) {
        int slash = plan.parameters(name).isEmpty() ? name.indexOf('/') : -1;
        String whole = slash < 0 ? name : name.substring(0, slash);
        List<Parameter> found = plan.parameters(whole);
        boolean inBody = slash >= 0 && whole.equals(BODY);
        if (!inBody && found.size() != 1) {
            throw new ConfigurationException(
                    setting.name(),
                    "the operation has no parameter '" + whole + "'.",
                    Names.suggest(
                                    whole,
                                    plan.parameters().stream().map(plan::nameOf).toList())
                            + " For a member of the body, write body/" + whole + ".");
        }
        Parameter parameter = inBody ? null : found.get(0);
        Schema schema = parameter == null ? bodySchema(plan) : parameter.schema();
        Pointer inside = new Pointer(setting, slash < 0 ? "" : name.substring(slash));
        for (String step : inside.steps()) {
            schema = schema.property(step);
        }
        String word = parameter != null && slash < 0 ? wordOf(parameter) : inside.word();
        return new Input(name, word, schema, parameter, inside.toString());
    }

    /** Whether it takes a number of items to skip. */
    boolean isOffset() {
        return (Word.OFFSET.is(word) ? isCount() : Word.START.is(word) && isNumber()) && !isTime() && !countsPages();
    }

    boolean isPageNumber() {
        return isCount() && (Word.PAGE.is(word) || ((Word.OFFSET.is(word) || word.equals("p")) && countsPages()));
    }

    /** Whether it takes a cursor, whatever the member that gives it is called. */
    boolean isCursor() {
        return !schema.is("boolean") && (Word.CURSOR.is(word) || (Word.AFTER.is(word) && !isTime()));
    }

    /** Whether it is one by which an operation is paged. */
    boolean isForPaging() {
        return isCursor() || isOffset() || isPageNumber();
    }

    boolean isNumber() {
        return schema.is("integer") || schema.is("number");
    }

    /** The number that the document gives as its default; null if it gives none. */
    @Nullable
    Long byDefault() {
        return Values.count(schema.keyword("default"));
    }

    /** Whether it counts from 0 or from 1, by its description or its minimum; null if neither tells. */
    @Nullable
    Long countsFrom() {
        if (FROM_ZERO.matcher(description()).find()) {
            return 0L;
        }
        Long least = Values.count(schema.keyword("minimum"));
        return FROM_ONE.matcher(description()).find() || (least != null && least == 1) ? Long.valueOf(1) : null;
    }

    /** The value that it had in a request; missing if it had none. */
    JsonNode valueIn(ApiRequest request) {
        return (parameter == null ? request.body().json() : request.value(parameter)).at(inside);
    }

    /** The caller's inputs, with this one changed from what it was in the first request. */
    Inputs set(Inputs inputs, ApiRequest first, JsonNode value) {
        JsonNode fitted = value.isContainer() ? value : Coercion.scalar(value, schema.types(), true);
        if (inside.isEmpty()) {
            return inputs.with(name, fitted);
        }
        JsonNode whole = parameter == null ? body(inputs, first) : first.value(parameter);
        if (!Json.isAbsent(whole) && !whole.isObject()) {
            throw new ConfigurationException(
                    "paging", "'" + name + "' cannot be set.", "Give the body as an object, a map or JSON text.");
        }
        JsonNode tree = whole.isObject() ? whole.deepCopy() : Json.NODES.objectNode();
        JsonPointer pointer = JsonPointer.compile(inside);
        tree.withObject(pointer.head(), JsonNode.OverwriteMode.ALL, false)
                .set(pointer.last().getMatchingProperty(), fitted);
        return parameter == null
                ? inputs.withBody(tree)
                : inputs.with(first.plan().nameOf(parameter), tree);
    }

    @Override
    public String toString() {
        return name;
    }

    private boolean isCount() {
        return isNumber() || schema.types().isEmpty() || schema.types().contains("string");
    }

    private boolean isTime() {
        return schema.format().contains("date")
                || schema.format().contains("time")
                || (TIME.matcher(description()).find()
                        && !description().matches("(?s).*(pagina|paging|cursor|to skip).*"));
    }

    private boolean countsPages() {
        return description().matches("(?s).*(page (number|index)|number of pages|which page).*");
    }

    private String description() {
        JsonNode own = parameter != null && inside.isEmpty() ? parameter.node().path("description") : Json.MISSING;
        return Json.text(Json.or(own, schema.keyword("description")), "").toLowerCase(Locale.ROOT);
    }

    private static JsonNode body(Inputs inputs, ApiRequest first) {
        JsonNode sent = first.body().json();
        if (sent.isObject() || inputs.body() == null) {
            return sent;
        }
        try {
            return first.bodyBytes()
                    .map(bytes -> Trees.json(bytes, MediaType.APPLICATION_JSON))
                    .orElse(Json.NODES.stringNode("no JSON"));
        } catch (IllegalArgumentException noJson) {
            return Json.NODES.stringNode("no JSON");
        }
    }

    private static Schema bodySchema(Plan plan) {
        return plan.body().contents().isEmpty()
                ? plan.catalog().schemas().any()
                : plan.body().contents().get(0).schema();
    }

    private static String wordOf(Parameter parameter) {
        if (parameter.in() == Location.HEADER) {
            return Word.ofHeader(parameter.name());
        }
        String[] parts = parameter.name().split("[.\\[]");
        return parts.length == 2 && Word.ENVELOPE.is(Word.of(parts[0]))
                ? Word.inside(Word.of(parts[0]), Word.of(parts[1]))
                : Word.of(parameter.name());
    }

    private static void addMembers(
            String whole, String at, String envelope, Schema schema, @Nullable Parameter parameter, List<Input> all) {
        for (String name : schema.memberNames()) {
            String word = Word.inside(envelope, Word.of(name));
            Schema member = schema.property(name);
            String inside = at + Json.step(name);
            if (at.isEmpty() && Word.ENVELOPE.is(word) && !member.memberNames().isEmpty()) {
                addMembers(whole, inside, word, member, parameter, all);
            } else if (!Json.isTrue(member.keyword("readOnly"))) {
                all.add(new Input(whole + inside, word, member, parameter, inside));
            }
        }
    }
}
