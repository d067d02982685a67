package dev.openapiclient.actuate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.codec.Trees;
import dev.openapiclient.document.Document;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.UnknownOperationException;
import dev.openapiclient.error.Violation;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.operation.SecurityScheme;
import dev.openapiclient.operation.Style;
import dev.openapiclient.paging.Conventions;
import dev.openapiclient.paging.Description;
import dev.openapiclient.polling.LongRunning;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.request.ExampleInputs;
import dev.openapiclient.request.Preview;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Secrets;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.support.Names;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;

/** What the endpoint shows of one operation: its inputs, and the request for some values of them. */
final class OperationView {
    private final String clientName;

    private final Call plain;
    private final Plan plan;
    private final Map<String, Call> previews = new LinkedHashMap<>();

    OperationView(String clientName, OpenApiClient client, String operation, List<NamedPreview> declared) {
        this.clientName = clientName;

        this.plain = client.operation(operation);
        this.plan = plain.invocation().plan();
        declared.stream()
                .filter(each -> each.call().invocation().plan().id().equals(plan.id()))
                .forEach(each -> previews.put(
                        each.name(), new Call(each.call().invocation().on(client.core()))));
        documented().forEach(previews::putIfAbsent);
    }

    static Members summary(OperationInfo info, Catalog catalog) {
        return new Members()
                .put("id", info.id())
                .put("operationId", catalog.asDeclared(info))
                .put("method", info.method())
                .put("path", info.path())
                .put("summary", info.summary())
                .put("tags", info.tags())
                .put("deprecated", info.deprecated());
    }

    static List<Map<String, String>> describe(List<Violation> violations) {
        return violations.stream()
                .limit(100)
                .map(each -> Map.of("location", each.location(), "pointer", each.pointer(), "message", each.message()))
                .toList();
    }

    Map<String, Object> describe() {
        List<Content> contents = plan.body().contents();
        Members body = contents.isEmpty()
                ? null
                : new Members()
                        .put("required", plan.body().required())
                        .put(
                                "contentTypes",
                                contents.stream()
                                        .map(each -> each.type().toString())
                                        .toList())
                        .put(
                                "example",
                                Secrets.USUAL
                                        .mask(
                                                ExampleInputs.data(
                                                        contents.get(0),
                                                        plan.catalog().document()),
                                                contents.get(0).schema())
                                        .toString());
        return summary(plan.info(), plan.catalog())
                .put("description", Json.text(plan.node().path("description")))
                .put("descriptionHtml", Markdown.html(plan.node().path("description")))
                .put("summaryHtml", Markdown.html(plan.node().path("summary")))
                .put("security", security())
                .put("paging", paging())
                .put("longRunning", LongRunning.is(plan, plain.invocation().settings()))
                .put(
                        "parameters",
                        plan.parameters().stream().map(this::describe).toList())
                .put("body", body == null ? null : body.map())
                .put("previews", List.copyOf(previews.keySet()))
                .map();
    }

    /** The call for what the endpoint was asked. */
    Call call(@Nullable String preview, @Nullable String params, @Nullable String body, @Nullable String contentType) {
        Call call = StringUtils.hasText(preview) ? previews.get(preview) : plain;
        if (call == null) {
            throw new UnknownOperationException("there is no preview '" + preview + "'. "
                            + Names.suggest(String.valueOf(preview), previews.keySet()))
                    .in(clientName, plan.id());
        }
        JsonNode given = StringUtils.hasText(params) ? parse("params", params) : Json.NODES.objectNode();
        if (!given.isObject()) {
            throw refusal("params", "must be a JSON object, such as {\"id\": 7}");
        }
        for (Map.Entry<String, JsonNode> param : given.properties()) {
            call = call.param(param.getKey(), param.getValue());
        }
        MediaType type = StringUtils.hasText(contentType) ? MediaTypes.parse(contentType) : null;
        if (StringUtils.hasText(contentType) && type == null) {
            throw refusal("contentType", "is no media type");
        }
        call = type == null ? call : call.contentType(type);
        return (StringUtils.hasText(body) ? call.body(body(body, type)) : call).example();
    }

    void preview(Call call, boolean reveal, Members into) {
        ApiRequest request = call.invocation().prepare();
        Preview preview = reveal ? request.preview().revealSecrets() : request.preview();
        Map<String, String> headers = new LinkedHashMap<>();
        preview.headers().forEach((name, values) -> headers.put(name, String.join(", ", values)));
        Map<String, JsonNode> values = new LinkedHashMap<>();
        plan.parameters().stream()
                .filter(each -> !request.value(each).isMissingNode()
                        && request.grants().stream()
                                .noneMatch(grant -> grant.scheme().fills(each)))
                .forEach(each -> values.put(
                        plan.nameOf(each),
                        reveal ? request.value(each) : request.masking().value(each)));
        JsonNode data = JavaSnippet.withoutContent(
                reveal ? request.body().json() : request.masking().data());
        into.put("method", preview.method())
                .put("url", preview.url())
                .put("headers", headers)
                .put("curl", preview.curl())
                .put("violations", describe(request.violations()))
                .put("java", JavaSnippet.of(clientName, request, values, data))
                .put("data", data.isMissingNode() ? null : data.toString())
                .put(
                        "values",
                        values.entrySet().stream()
                                .collect(Collectors.toMap(Map.Entry::getKey, each -> Style.text(each.getValue()))));
        into.putOrNull("body", preview.body());
    }

    private Map<String, Object> describe(Parameter parameter) {
        Schema schema = parameter.schema();
        List<String> allowed = schema.is("boolean") ? List.of("true", "false") : Json.texts(schema.keyword("enum"));
        return new Members()
                .put("name", plan.nameOf(parameter))
                .put("in", parameter.in().toString())
                .put("required", parameter.required())
                .put("type", String.join(" | ", schema.types()))
                .put("format", schema.format())
                .put("enum", allowed.isEmpty() ? null : allowed)
                .put("description", Json.text(parameter.node().path("description")))
                .put("descriptionHtml", Markdown.html(parameter.node().path("description")))
                .map();
    }

    /** Null for an operation that shows no sign of pages. */
    private @Nullable Map<String, Object> paging() {
        Description paging = Conventions.describe(plan, plain.invocation().settings());
        return !paging.isPaged() && !paging.hasParameters()
                ? null
                : Map.of(
                        "kind",
                        paging.kind().name().toLowerCase(Locale.ROOT).replace('_', '-'),
                        "source",
                        paging.source(),
                        "settings",
                        paging.settings());
    }

    /** The alternatives, each with the schemes that it needs together. */
    private List<List<Map<String, Object>>> security() {
        Set<String> configured =
                plain.invocation().settings().get(Credentials.SETTING).keySet();
        return plan.security().stream()
                .map(alternative -> alternative.entrySet().stream()
                        .map(needed -> {
                            SecurityScheme scheme =
                                    plan.catalog().securitySchemes().get(needed.getKey());
                            return new Members()
                                    .put("scheme", needed.getKey())
                                    .put("type", scheme == null ? "undeclared" : scheme.type())
                                    .put(
                                            "place",
                                            scheme == null || scheme.in() == null
                                                    ? null
                                                    : (scheme.in() + " " + scheme.parameter() + " " + scheme.prefix())
                                                            .strip())
                                    .put("scopes", needed.getValue())
                                    .put(
                                            "configured",
                                            !Names.spellings(needed.getKey(), configured)
                                                    .isEmpty())
                                    .map();
                        })
                        .toList())
                .toList();
    }

    /** The document's named examples. Those of one name, on parameters and on the body, belong together. */
    private Map<String, Call> documented() {
        Map<String, Call> calls = new LinkedHashMap<>();
        Document document = plan.catalog().document();
        for (Parameter parameter : plan.parameters()) {
            ExampleInputs.documented(parameter.node(), document)
                    .forEach((name, value) ->
                            calls.put(name, calls.getOrDefault(name, plain).param(parameter.key(), value)));
        }
        Set<String> withBody = new HashSet<>();
        for (Content content : plan.body().contents()) {
            ExampleInputs.documented(content.node(), document).forEach((name, value) -> {
                Call call = calls.getOrDefault(name, plain).body(value.isString() ? value.stringValue() : value);
                if (withBody.add(name)) {
                    calls.put(name, content.type().isConcrete() ? call.contentType(content.type()) : call);
                }
            });
        }
        calls.remove("");
        return calls;
    }

    private Object body(String text, @Nullable MediaType chosen) {
        MediaType type = chosen != null || plan.body().contents().isEmpty()
                ? chosen
                : plan.body().contents().get(0).type();
        boolean json = type == null || MediaTypes.isJson(type);
        if (!json && !text.stripLeading().matches("(?s)[{\\[\"].*")) {
            return text;
        }
        JsonNode value = parse("body", text);
        return value.isString() && !json ? value.stringValue() : value;
    }

    private JsonNode parse(String name, String json) {
        try {
            return Trees.json(json.getBytes(UTF_8), MediaType.APPLICATION_JSON);
        } catch (IllegalArgumentException malformed) {
            throw refusal(name, String.valueOf(malformed.getMessage()));
        }
    }

    private OpenApiClientException refusal(String location, String message) {
        return new InvalidRequestException(location, message).in(clientName, plan.id());
    }
}
