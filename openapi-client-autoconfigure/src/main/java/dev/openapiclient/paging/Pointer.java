package dev.openapiclient.paging;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.jsonpath.JsonPath;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Json;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** A place in a page, as a setting or an extension names it: a JSON pointer, a JSONPath, or a header. */
final class Pointer {
    static final String HEADER = "header.";
    private static final Pattern INDEX = Pattern.compile("-?\\d{1,9}");
    private static final Pattern LAST_NAME =
            Pattern.compile("(?:\\.([\\w-]+)|\\[['\"]([^'\"]+)['\"]])(?:\\.\\*|\\[\\*])*$");

    private final Setting<String> setting;
    private final String text;
    private final List<String> steps;
    /** Null unless more than names and indexes follow the steps. */
    private final @Nullable JsonPath query;

    /** @throws ConfigurationException if the text is none of the three */
    Pointer(Setting<String> setting, String text) {
        this.setting = setting;
        this.text = text;
        JsonPath path = text.startsWith("$") || (!text.startsWith("/") && text.contains("[")) ? parse() : null;
        this.query = path == null || path.isSingular() ? null : path;
        if (path != null) {
            this.steps = path.leadingSteps();
        } else if (text.isEmpty() || text.equals("/") || isHeader()) {
            this.steps = List.of();
        } else {
            this.steps = text.startsWith("/")
                    ? Arrays.stream(text.substring(1).split("/"))
                            .map(step -> step.replace("~1", "/").replace("~0", "~"))
                            .toList()
                    : List.of(text.split("\\."));
        }
    }

    Setting<String> setting() {
        return setting;
    }

    /** The names and indexes that it begins with. */
    List<String> steps() {
        return steps;
    }

    boolean isHeader() {
        return text.startsWith(HEADER);
    }

    /** The word of its last name. */
    String word() {
        return isHeader()
                ? Word.ofHeader(text.substring(HEADER.length()))
                : steps.isEmpty() ? "" : Word.of(steps.get(steps.size() - 1));
    }

    /** The one value; missing if there is none. */
    JsonNode value(Page page) {
        if (isHeader()) {
            String header = page.response().headers().getFirst(text.substring(HEADER.length()));
            return header == null ? Json.MISSING : Json.NODES.stringNode(header);
        }
        if (query == null) {
            return walk(page.body(), steps);
        }
        List<JsonNode> found = select(query, page).stream().distinct().toList();
        if (found.size() > 1) {
            throw refusal("finds " + found.size() + " values in " + page + ".", "Give a path that finds one.");
        }
        return found.isEmpty() ? Json.MISSING : found.get(0);
    }

    /** The list that it points at, or the list of all that its query finds; missing if there is no such place. */
    JsonNode list(Page page) {
        JsonNode start = walk(page.body(), steps);
        if (query == null || Json.isAbsent(start)) {
            return start;
        }
        ArrayNode all = Json.NODES.arrayNode();
        for (JsonNode found : select(query, page)) {
            if (found instanceof ArrayNode part && !selectsItems()) {
                all.addAll(part);
            } else {
                all.add(found);
            }
        }
        return all;
    }

    /** Whether its query searches content for a name that neither that content nor the document has. */
    boolean misses(Page page) {
        Matcher last = LAST_NAME.matcher(text);
        if (query == null || text.contains("?") || !last.find()) {
            return false;
        }
        String name = last.group(1) != null ? last.group(1) : last.group(2);
        JsonNode start = walk(page.body(), steps);
        Schema schema = page.schema();
        for (String step : steps) {
            schema = child(schema, step);
        }
        Schema entry = schema.is("array") ? schema.items() : schema.property("");
        return !steps.contains(name)
                && start.valueStream().anyMatch(each -> !each.isEmpty())
                && start.findValue(name) == null
                && !schema.memberNames().contains(name)
                && !entry.memberNames().contains(name);
    }

    /** The schema of an item of {@link #list}. */
    Schema itemSchema(Schema page) {
        Schema list = page;
        for (String step : steps) {
            list = child(list, step);
        }
        boolean deeper = query != null && !(selectsItems() && text.indexOf('*') == text.lastIndexOf('*'));
        return deeper ? page.schemas.any() : list.items();
    }

    /** Whether the document has this place. */
    boolean isDeclared(Page page) {
        return isHeader()
                ? page.members().stream()
                        .anyMatch(each -> each.declared() && each.pointer().equalsIgnoreCase(text))
                : (query == null || !steps.isEmpty()) && declaredSteps(page.schema()) == steps.size();
    }

    /** Whether the document lists the members on the way to this place, and the next step is not among them. */
    boolean isRuledOut(Schema page) {
        int known = declaredSteps(page);
        Schema parent = page;
        for (String step : steps.subList(0, known)) {
            parent = child(parent, step);
        }
        return known < steps.size() && !parent.memberNames().isEmpty();
    }

    /** Whether it leads into an item of a list, and that item is there. */
    boolean reachesItem(Page page) {
        return IntStream.range(0, steps.size())
                .anyMatch(i -> walk(page.body(), steps.subList(0, i)).isArray()
                        && !walk(page.body(), steps.subList(0, i + 1)).isMissingNode());
    }

    /** The names that the page has where this pointer's way ends. */
    List<String> neighbours(Page page) {
        JsonNode node = page.body();
        for (String step : steps) {
            if (!step(node, step).isContainer()) {
                break;
            }
            node = step(node, step);
        }
        return List.copyOf(node.propertyNames());
    }

    ConfigurationException findsNothing(Page page) {
        List<String> names = isHeader() ? List.of() : neighbours(page);
        return refusal(
                "finds nothing in " + page + ".",
                (names.isEmpty()
                                ? ""
                                : "There it has " + names.stream().limit(12).toList() + ". ") + "Correct it.");
    }

    ConfigurationException refusal(String problem, String remedy) {
        return new ConfigurationException(setting.name(), "'" + text + "' " + problem, remedy);
    }

    @Override
    public String toString() {
        return text;
    }

    private boolean selectsItems() {
        return text.endsWith("*")
                || (text.endsWith("]") && !text.endsWith("']") && !text.endsWith("\"]"))
                || text.matches(".*\\[\\?[^\\[]*]");
    }

    private int declaredSteps(Schema page) {
        Schema schema = page;
        for (int i = 0; i < steps.size(); i++) {
            if (!schema.is("array") && !schema.memberNames().contains(steps.get(i))) {
                return i;
            }
            schema = child(schema, steps.get(i));
        }
        return steps.size();
    }

    private JsonPath parse() {
        try {
            return JsonPath.parse(text.startsWith("$") ? text : (text.startsWith("[") ? "$" : "$.") + text);
        } catch (IllegalArgumentException invalid) {
            throw refusal("is no JSONPath: " + invalid.getMessage() + ".", "Give a JSON pointer, as in /data.");
        }
    }

    private List<JsonNode> select(JsonPath path, Page page) {
        try {
            return path.values(page.body());
        } catch (IllegalArgumentException costly) {
            throw refusal("cannot be applied: " + costly.getMessage() + ".", "Give a simpler path.");
        }
    }

    private static Schema child(Schema schema, String step) {
        return schema.is("array") && INDEX.matcher(step).matches() ? schema.items() : schema.property(step);
    }

    private static JsonNode walk(JsonNode root, List<String> steps) {
        JsonNode node = root;
        for (String step : steps) {
            node = step(node, step);
        }
        return node;
    }

    private static JsonNode step(JsonNode node, String step) {
        return node.isArray() && INDEX.matcher(step).matches()
                ? node.path(Integer.parseInt(step) + (step.startsWith("-") ? node.size() : 0))
                : node.path(step);
    }
}
