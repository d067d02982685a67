package dev.openapiclient.paging;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.response.Decoder;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import reactor.core.publisher.Flux;
import tools.jackson.databind.JsonNode;

/** One response, read as a page by the paging settings. */
@Internal
public final class Page {
    private static final List<String> USUAL_NAMES = List.of("items", "data", "value", "results", "records");
    private static final Pattern LINK = Pattern.compile("<([^>]*)>((?:[^<\"]|\"[^\"]*\")*+)");
    private static final Pattern NEXT =
            Pattern.compile("(?i);\\s*rel\\s*=\\s*(\"([^\"]*\\s)?next(\\s[^\"]*)?\"|next\\b(?!-))");

    private final ApiResponse response;
    private final Settings paging;
    private final JsonNode body;

    Page(ApiResponse response, Settings paging) {
        this.response = response;
        this.paging = paging;
        this.body = response.json();
    }

    public ApiResponse response() {
        return response;
    }

    /** The items, each read as the type when it is asked for. */
    public Flux<Object> items(Type type) {
        List<String> steps = itemsPath();
        Schema list = response.schema();
        for (String step : steps) {
            list = list.property(step);
        }
        Schema schema = list.items();
        return Flux.fromIterable(list()).mapNotNull(item -> new Decoder(
                        response, Json.MAPPER.writeValueAsBytes(item), MediaType.APPLICATION_JSON, schema)
                .decode(type));
    }

    JsonNode list() {
        JsonNode list = walk(itemsPath());
        // Google leaves the list out of an empty page.
        if (list.isArray() || Json.isAbsent(list)) {
            return list;
        }
        throw new ConfigurationException(
                Setting.PAGING_ITEMS.name(),
                "what it points at is no list.",
                "Give a JSON pointer to the array of items, as in /data.");
    }

    /** The value that a setting points at; missing if it is not set. */
    JsonNode value(Setting<String> setting) {
        String pointer = paging.find(setting);
        if (pointer == null || !pointer.startsWith("header.")) {
            return pointer == null ? Json.MISSING : walk(steps(pointer));
        }
        String header = response.headers().getFirst(pointer.substring("header.".length()));
        return header == null ? Json.MISSING : Json.NODES.stringNode(header);
    }

    /** The target of the {@code Link} header's {@code next} relation, or OData's next link. */
    @Nullable
    String nextLink() {
        return response.headers().getOrEmpty(HttpHeaders.LINK).stream()
                .flatMap(header -> LINK.matcher(header).results())
                .filter(link -> NEXT.matcher(link.group(2)).find())
                .map(link -> link.group(1))
                .findFirst()
                .orElse(Json.text(body.path("@odata.nextLink")));
    }

    private List<String> itemsPath() {
        String configured = paging.find(Setting.PAGING_ITEMS);
        if (configured != null) {
            List<String> steps = steps(configured);
            boolean known = steps.isEmpty()
                    || Json.isAbsent(body)
                    || body.has(steps.get(0))
                    || response.schema().memberNames().contains(steps.get(0))
                    || body.valueStream().noneMatch(JsonNode::isArray);
            if (known) {
                return steps;
            }
            throw new ConfigurationException(
                    Setting.PAGING_ITEMS.name(),
                    "the page has no member '" + steps.get(0) + "'.",
                    Names.suggest(steps.get(0), body.propertyNames()));
        }
        if (!body.isObject()) {
            return List.of();
        }
        Schema schema = response.schema();
        List<String> declared = declaredLists(schema);
        List<String> lists = declared.isEmpty()
                ? body.propertyNames().stream()
                        .filter(name -> body.get(name).isArray())
                        .toList()
                : declared;
        List<String> likely = likelyLists(lists, schema);
        if (likely.size() == 1) {
            return likely;
        }
        // Without a schema, a page that holds nothing but plain values is an empty one.
        if (lists.isEmpty()
                && body.valueStream().noneMatch(JsonNode::isContainer)
                && schema.memberNames().isEmpty()) {
            return USUAL_NAMES.subList(0, 1);
        }
        throw new ConfigurationException(
                Setting.PAGING_ITEMS.name(),
                lists.isEmpty() ? "the page has no list at its top." : "the page has several lists: " + lists + ".",
                "Give a JSON pointer to the items, as in /data.");
    }

    static List<String> declaredLists(Schema page) {
        return page.memberNames().stream()
                .filter(name -> page.property(name).is("array"))
                .toList();
    }

    /** The one list that holds the items, if that can be told; else all of them. */
    static List<String> likelyLists(List<String> lists, Schema page) {
        return Stream.of(
                        lists,
                        lists.stream().filter(USUAL_NAMES::contains).toList(),
                        lists.stream()
                                .filter(name -> page.property(name).items().is("object"))
                                .toList())
                .filter(each -> each.size() == 1)
                .findFirst()
                .orElse(lists);
    }

    private JsonNode walk(List<String> steps) {
        JsonNode node = body;
        for (String step : steps) {
            node = node.isArray() && step.matches("-?\\d{1,9}")
                    ? node.path(Integer.parseInt(step) + (step.startsWith("-") ? node.size() : 0))
                    : node.path(step);
        }
        return node;
    }

    /** The steps of a JSON pointer, or of a plain JSONPath such as {@code $.data[-1].id}, as extensions write them. */
    static List<String> steps(String path) {
        if (path.startsWith("/")) {
            return Arrays.stream(path.substring(1).split("/"))
                    .map(step -> step.replace("~1", "/").replace("~0", "~"))
                    .toList();
        }
        String plain = path.replaceFirst("^\\$", "")
                .replaceAll("\\(@\\.?length-1\\)|-1:", "-1")
                .replace("[*]", "");
        return Pattern.compile("\\[['\"]?(.*?)['\"]?]|([^.\\[]+)")
                .matcher(plain)
                .results()
                .map(step -> step.group(1) != null ? step.group(1) : step.group(2))
                .toList();
    }
}
