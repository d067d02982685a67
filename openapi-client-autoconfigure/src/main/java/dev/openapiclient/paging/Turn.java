package dev.openapiclient.paging;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.openapiclient.codec.Trees;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.mapping.ValueMapper;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Inputs;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.net.URI;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;

/**
 * How the request for a page differs from the caller's.
 *
 * @param url the page's own address, if it has one
 * @param input the parameter that changes, or {@code body} and a JSON pointer
 * @param value its new value
 */
@Internal
public record Turn(@Nullable URI url, @Nullable String input, JsonNode value) {
    static final Turn FIRST = new Turn(null, null, Json.MISSING);
    private static final String BODY = "body/";

    /** The inputs for this page. */
    public Inputs apply(Inputs inputs, Plan plan, ValueMapper mapper) {
        if (input == null || !input.startsWith(BODY)) {
            return input == null ? inputs : inputs.with(input, value);
        }
        Object given = inputs.body();
        Schema schema = plan.body().contents().isEmpty()
                ? plan.catalog().schemas().any()
                : plan.body().contents().get(0).schema();
        JsonNode tree = given == null
                ? Json.NODES.objectNode()
                : given instanceof String text
                        ? Trees.json(text.getBytes(UTF_8), MediaType.APPLICATION_JSON)
                        : mapper.toTree(given, schema).deepCopy();
        JsonPointer pointer = JsonPointer.compile(input.substring(BODY.length() - 1));
        tree.withObject(pointer.head()).set(pointer.last().getMatchingProperty(), value);
        return inputs.withBody(tree);
    }

    /** The value that an input had in a request; missing if it had none. */
    static JsonNode valueIn(ApiRequest request, String input) {
        return input.startsWith(BODY)
                ? request.body().json().at(input.substring(BODY.length() - 1))
                : request.value(parameter(request.plan(), input));
    }

    /** The default that the document gives an input; missing if it gives none. */
    static JsonNode defaultOf(Plan plan, String input) {
        return input.startsWith(BODY)
                ? Json.MISSING
                : parameter(plan, input).schema().keyword("default");
    }

    private static Parameter parameter(Plan plan, String input) {
        List<Parameter> found = plan.parameters(input);
        if (found.size() != 1) {
            throw new ConfigurationException(
                    "paging",
                    "the operation has no parameter '" + input + "'.",
                    Names.suggest(
                            input, plan.parameters().stream().map(plan::nameOf).toList()));
        }
        return found.get(0);
    }
}
