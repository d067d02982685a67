package dev.openapiclient.request;

import dev.openapiclient.document.Document;
import dev.openapiclient.example.Examples;
import dev.openapiclient.mapping.ValueMapper;
import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.Location;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.operation.Style;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import tools.jackson.databind.JsonNode;

/** Fills required inputs from the document's examples, its defaults, or else its schemas. */
@Internal
public final class ExampleInputs {
    private ExampleInputs() {}

    /** The values under {@code example} and {@code examples} of a parameter or media type, by name. */
    public static Map<String, JsonNode> documented(JsonNode holder, Document document) {
        Map<String, JsonNode> examples = new LinkedHashMap<>();
        if (holder.has("example")) {
            examples.put("", holder.get("example"));
        }
        holder.path("examples").forEachEntry((name, listed) -> {
            JsonNode example = document.resolveIfPossible(listed);
            JsonNode value = Json.or(example.path("dataValue"), example.path("value"));
            if (!value.isMissingNode()) {
                examples.put(name, value);
            }
        });
        return examples;
    }

    /** Data for a body of that content. Where nothing in it is required, it has the first level of optional members. */
    public static JsonNode data(Content content, Document document) {
        MediaType type = content.type();

        List<JsonNode> given = List.copyOf(documented(content.node(), document).values());
        Predicate<JsonNode> usable = value -> !BodySyntax.isStructured(type)
                || MediaTypes.isJson(type)
                || value.isContainer()
                || content.schema().is("string");
        JsonNode least = Examples.documented(Direction.REQUEST).make(content.schema(), given, 0, usable);
        JsonNode more = least.isObject() && least.isEmpty()
                ? Examples.documented(Direction.REQUEST).make(content.schema(), List.of(), 1, value -> !value.isEmpty())
                : least;
        return content.schema().accepts(more, Direction.REQUEST) ? more : least;
    }

    static JsonNode parameter(Parameter parameter, Document document, ValueMapper mapper) {
        List<JsonNode> given = Stream.of(
                        parameter.node(),
                        parameter.content() == null
                                ? Json.MISSING
                                : parameter.content().node())
                .flatMap(holder -> documented(holder, document).values().stream())
                .toList();
        JsonNode least = Examples.documented(Direction.REQUEST)
                .make(parameter.schema(), given, 0, value -> isSendable(parameter, value, mapper));
        // Where any text will do, /repos/owner/repo says more than /repos/string/string.
        JsonNode name = Json.NODES.stringNode(parameter.name());
        return least.isNull()
                        || ("string".equals(Json.text(least))
                                && parameter.schema().accepts(name, Direction.REQUEST)
                                && isSendable(parameter, name, mapper))
                ? name
                : least;
    }

    /** The first of the operation's media types for which a valid body can be made, else the first. */
    static Body body(Plan plan, @Nullable MediaType wanted, Settings settings, BodySyntax syntax) {
        Body first = null;
        IllegalArgumentException failure = new IllegalArgumentException("the operation does not take " + wanted);
        for (Content content : plan.body().contents()) {
            try {
                if (wanted == null || content.type().includes(wanted)) {
                    MediaType type = wanted != null ? wanted : concrete(content);
                    Body body =
                            Body.of(plan, value(content, type, plan.catalog().document()), type, settings, syntax);
                    body.write();
                    if (body.violations().isEmpty()) {
                        return body;
                    }
                    first = first == null ? body : first;
                }
            } catch (IllegalArgumentException unfit) {
                failure = unfit;
            }
        }
        if (first == null) {
            throw failure;
        }
        return first;
    }

    private static Object value(Content content, MediaType type, Document document) {
        JsonNode data = data(content, document);
        if (MediaTypes.isMultipart(type) || MediaTypes.isForm(type)) {
            return data.isObject()
                    ? data
                    : data.isArray()
                                    && MediaTypes.isMultipart(type)
                                    && !type.equalsTypeAndSubtype(MediaType.MULTIPART_FORM_DATA)
                            ? data
                            : MediaTypes.isForm(type) && content.schema().is("string")
                                    ? data.asString()
                                    : Json.NODES.objectNode();
        }
        if (BodySyntax.isStructured(type)) {
            return data.isString()
                            && (content.schema().isBinary()
                                    || (content.schema().is("string") && !MediaTypes.isJson(type)))
                    ? data.stringValue()
                    : data;
        }
        return Style.text(data);
    }

    private static MediaType concrete(Content content) {
        MediaType range = content.type();
        boolean text = content.schema().is("string");
        return Stream.of(
                        range,
                        text ? MediaType.APPLICATION_OCTET_STREAM : MediaType.APPLICATION_JSON,
                        MediaType.APPLICATION_JSON,
                        MediaType.TEXT_PLAIN,
                        MediaType.IMAGE_PNG,
                        MediaType.MULTIPART_FORM_DATA)
                .filter(each -> each.isConcrete() && range.includes(each))
                .findFirst()
                .orElseGet(
                        () -> new MediaType(range.getType(), range.getSubtype().replace("*", "example")));
    }

    private static boolean isSendable(Parameter parameter, JsonNode value, ValueMapper mapper) {
        try {
            String text = ParameterText.write(parameter, ParameterText.understand(parameter, value), mapper);
            return text != null && (parameter.in() != Location.HEADER || Fields.problem("a", text) == null);
        } catch (IllegalArgumentException unsendable) {
            return false;
        }
    }
}
