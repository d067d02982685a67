package dev.openapiclient.operation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.document.Document;
import dev.openapiclient.document.DocumentFlaw;
import dev.openapiclient.document.OperationEntry;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Schemas;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.support.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Compiles an operation of the document into a plan. */
final class Planner {
    /** OpenAPI says to ignore these as parameters. A caller may still give them, as any header. */
    private static final Set<String> RESERVED = Set.of("accept", "content-type", "authorization");
    /** Where the stand-in for such a parameter keeps the original. */
    private static final String AS_DECLARED = "x-declared";
    /** The transport writes these. */
    private static final Set<String> FRAMING = Set.of("content-length", "transfer-encoding");

    /** It names no type, or text would be taken for ready-made JSON. */
    private static final JsonNode MAP_OF_TEXTS = Json.MAPPER.readTree("""
            {"application/json": {"schema": {"additionalProperties": {"type": "string"}}}}""");

    private final Catalog catalog;
    private final Document document;
    private final Schemas schemas;

    Planner(Catalog catalog) {
        this.catalog = catalog;
        this.document = catalog.document();
        this.schemas = catalog.schemas();
    }

    Plan plan(OperationEntry entry, OperationInfo info) {
        JsonNode item = document.pathItem(entry.path());
        JsonNode operation = document.resolve(item.at(entry.pointer()));
        if (!operation.isObject() || !isToken(entry.method())) {
            throw new DocumentFlaw("the operation is no object under a valid method");
        }
        String name = Names.pascal(info.id());
        PathTemplate path = operation.has(Document.OVERLOAD)
                ? PathTemplate.ofOverload(entry.path(), requiredInQuery(item, operation))
                : new PathTemplate(entry.path());
        JsonNode body = document.resolve(operation.path("requestBody"));
        List<Content> contents = contents(body, name + "Request", true);
        if (contents.isEmpty() && body.isObject()) {
            contents = List.of(anything());
        }
        List<Server> servers =
                Server.listed(operation.path("servers").isEmpty() ? item.path("servers") : operation.path("servers"));
        List<Parameter> parameters = parameters(path, item, operation);
        return new Plan(
                info,
                path,
                parameters,
                new Plan.Body(Json.isTrue(body.path("required")), contents, typeParameter(parameters)),
                responses(operation, name),
                security(Json.or(operation.path("security"), document.root().path("security"))),
                new BaseUrls(document, servers, Json.text(operation.path(Document.PATH_PREFIX), "")),
                operation,
                catalog);
    }

    Plan raw(String method, String template) {
        if (!isToken(method) || !template.startsWith("/") || template.contains("#")) {
            throw new InvalidRequestException(
                    "a raw call needs a valid method, and a path that starts with a slash and has no fragment. Put values in {variables} and give them with param().");
        }
        PathTemplate path = new PathTemplate(template);
        List<Map<String, List<String>>> security = document.root().has("security")
                ? security(document.root().get("security"))
                : catalog.securitySchemes().keySet().stream()
                        .map(scheme -> Map.of(scheme, List.<String>of()))
                        .toList();
        return new Plan(
                new OperationInfo(method + " " + path.path(), method, path.path(), "", List.of(), false),
                path,
                parameters(path, Json.MISSING, Json.MISSING),
                new Plan.Body(false, List.of(anything()), null),
                new Responses(List.of()),
                security,
                new BaseUrls(document),
                Json.MISSING,
                catalog);
    }

    private Stream<JsonNode> declaredParameters(JsonNode item, JsonNode operation) {
        return Stream.of(item, operation)
                .flatMap(each -> each.path("parameters").valueStream())
                .map(document::resolve);
    }

    private Set<String> requiredInQuery(JsonNode item, JsonNode operation) {
        return declaredParameters(item, operation)
                .filter(each -> Json.text(each.path("in"), "").equals("query") && Json.isTrue(each.path("required")))
                .map(each -> Json.text(each.path("name"), ""))
                .collect(Collectors.toSet());
    }

    private List<Parameter> parameters(PathTemplate path, JsonNode item, JsonNode operation) {
        Map<String, JsonNode> nodes = new LinkedHashMap<>();
        for (JsonNode declared : declaredParameters(item, operation).toList()) {
            JsonNode node = path.place(declared);
            String name = Json.text(node.path("name"), "");
            Location in = Location.named(Json.text(node.path("in"), ""));
            if (in == null) {
                throw new DocumentFlaw("the parameter '" + name + "' is in '" + Json.text(node.path("in"), "")
                        + "', which is none of " + Arrays.toString(Location.values()));
            }
            String compared = in == Location.HEADER ? name.toLowerCase(Locale.ROOT) : name;
            boolean sendable = in == Location.PATH
                    ? path.variables().contains(name)
                    : in == Location.HEADER ? !FRAMING.contains(compared) : !name.isEmpty();
            // OpenAPI: an operation's parameter replaces the path item's when name and location both match.
            if (sendable) {
                nodes.put(in + "." + compared, node);
            }
        }
        path.variables()
                .forEach(name -> nodes.putIfAbsent(
                        "path." + name,
                        Json.NODES.objectNode().put("name", name).put("in", "path")));
        List<Parameter> parameters = new ArrayList<>();
        nodes.values().forEach(node -> parameters.add(parameter(parameters.size(), node, path)));
        return List.copyOf(parameters);
    }

    private Parameter parameter(int index, JsonNode declared, PathTemplate path) {
        String name = Json.text(declared.path("name"), "");
        Location in = requireNonNull(Location.named(Json.text(declared.path("in"), "")));
        JsonNode node = declared;
        if (in == Location.HEADER && RESERVED.contains(name.toLowerCase(Locale.ROOT))) {
            node = Json.copy(declared, Json.NODES.objectNode(), List.of("name", "in", "description"))
                    .set(AS_DECLARED, declared);
        } else if (in == Location.HEADER && declared.has(Parameter.HEADER_PREFIX)) {
            // Swagger 2.0 has no maps among its parameters, so these are declared as strings.
            node = ((ObjectNode) declared.deepCopy()).without("schema").set("content", MAP_OF_TEXTS);
        } else if (in == Location.PATH && path.spansSegments(name)) {
            node = ((ObjectNode) declared.deepCopy()).put(Document.SPANS_SEGMENTS, true);
        }
        Content content =
                contents(node, Names.pascal(name), true).stream().findFirst().orElse(null);
        boolean required = in == Location.PATH || Json.isTrue(node.path("required"));
        Schema schema = content != null ? content.schema() : schemas.of(node.path("schema"), Names.pascal(name));
        return new Parameter(
                index,
                name,
                in,
                in + "." + name,
                in == Location.PATH && path.isSegment(name),
                required,
                schema,
                Style.of(name, in, node, document.minorVersion()),
                content,
                node,
                required ? onlyValue(schema) : null);
    }

    private Plan.@Nullable TypeParameter typeParameter(List<Parameter> parameters) {
        return parameters.stream()
                .filter(each -> each.in() == Location.HEADER && each.name().equalsIgnoreCase("content-type"))
                .findFirst()
                .map(each -> {
                    JsonNode declared = each.node().path(AS_DECLARED);
                    Schema schema = schemas.of(declared.path("schema"), "ContentType");
                    return new Plan.TypeParameter(
                            each.index(),
                            Json.texts(Json.or(schema.keyword("const"), schema.keyword("enum"))).stream()
                                    .map(MediaTypes::parse)
                                    .filter(Objects::nonNull)
                                    .toList(),
                            Json.isTrue(declared.path("required")));
                })
                .orElse(null);
    }

    private static @Nullable JsonNode onlyValue(Schema schema) {
        JsonNode allowed = schema.keyword("enum");
        JsonNode only = Json.or(schema.keyword("const"), allowed.size() == 1 ? allowed.path(0) : Json.MISSING);
        return Json.isAbsent(only) ? null : only;
    }

    private Responses responses(JsonNode operation, String name) {
        List<Responses.Declared> declared = new ArrayList<>();
        operation.path("responses").forEachEntry((key, listed) -> {
            if (!key.startsWith("x-")) {
                // A response that cannot be found is one of which nothing is known. The request is still exact.
                JsonNode response = document.resolveIfPossible(listed);
                declared.add(new Responses.Declared(
                        key.toUpperCase(Locale.ROOT), contents(response, name + "Response", false), response));
            }
        });
        return new Responses(declared);
    }

    private List<Content> contents(JsonNode message, String place, boolean needed) {
        List<Content> contents = new ArrayList<>();
        message.path("content").forEachEntry((key, listed) -> {
            JsonNode node = needed ? document.resolve(listed) : document.resolveIfPossible(listed);
            MediaType type = requireNonNullElse(
                    MediaTypes.parse(key),
                    requireNonNullElse(MediaTypes.parse(key.replaceFirst("(?s)[;, ].*", "")), MediaType.ALL));
            Schema schema = needed && MediaTypes.isJsonPatch(type)
                    ? patchSchema(node.path("schema"), place)
                    : schemas.of(node.path("schema"), place);
            Schema item = node.has("itemSchema")
                    ? schemas.of(node.get("itemSchema"), place + "Item")
                    : schema.is("array") ? schema.items() : schema;
            contents.add(new Content(
                    type,
                    node.has("itemSchema") && !node.has("schema")
                            ? schemas.of(
                                    Json.NODES.objectNode().put("type", "array").set("items", node.get("itemSchema")),
                                    place)
                            : schema,
                    item,
                    node));
        });
        contents.sort(Comparator.comparingInt(content -> rank(content.type())));
        return List.copyOf(contents);
    }

    /**
     * A JSON Patch is a list (RFC 6902). Documents give it the schema of one of its steps, or the one object schema
     * that Swagger 2.0 allows for all media types.
     */
    private Schema patchSchema(JsonNode declared, String place) {
        Schema schema = schemas.of(declared, place);
        if (!schema.is("object")) {
            return schema;
        }
        ObjectNode list = Json.NODES.objectNode().put("type", "array");
        return schemas.of(schema.memberNames().contains("op") ? list.set("items", declared) : list, place);
    }

    private static int rank(MediaType type) {
        return type.equalsTypeAndSubtype(MediaType.APPLICATION_JSON)
                ? 0
                : !type.isConcrete() ? 3 : MediaTypes.isJson(type) ? 1 : 2;
    }

    private Content anything() {
        return new Content(MediaType.ALL, schemas.any(), schemas.any(), Json.MISSING);
    }

    private static List<Map<String, List<String>>> security(JsonNode alternatives) {
        return alternatives
                .valueStream()
                .filter(each -> each.isObject() && !each.isEmpty())
                .map(each -> {
                    Map<String, List<String>> schemes = new LinkedHashMap<>();
                    each.forEachEntry((name, scopes) -> schemes.put(name, Json.texts(scopes)));
                    return schemes;
                })
                .toList();
    }

    private static boolean isToken(String text) {
        return text.matches("[\\w!#$%&'*+.^`|~-]+");
    }
}
