package dev.openapiclient.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.openapiclient.mapping.ValueMapper;
import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.settings.Validation;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeType;

/** Chooses which of an operation's media types a body is sent as. */
final class BodyTypes {
    private BodyTypes() {}

    /**
     * How a body is sent.
     *
     * @param type the media type, with no wildcard
     * @param content what describes the body
     */
    record Choice(MediaType type, Content content) {}

    /**
     * The media type that the caller asks for, in any of the three ways; null if it is left to the operation.
     *
     * @param given the values of the operation's parameters
     * @throws IllegalArgumentException if two ways disagree
     */
    static @Nullable MediaType wanted(
            Plan plan, @Nullable MediaType explicit, @Nullable Object[] given, Settings settings) {
        MediaType parameter = fromParameter(plan, given, settings);
        if (explicit != null && parameter != null && !explicit.equalsTypeAndSubtype(parameter)) {
            throw new IllegalArgumentException(
                    "contentType() says " + explicit + " and the parameter Content-Type " + parameter + "; give one");
        }
        return explicit != null ? explicit : parameter != null ? parameter : fromHeader(plan, settings);
    }

    /** The value of a declared {@code Content-Type} parameter, unless that is only one of the default headers. */
    static @Nullable MediaType fromParameter(Plan plan, @Nullable Object[] given, Settings settings) {
        Plan.TypeParameter parameter = plan.body().typeParameter();
        Object value = parameter == null ? null : given[parameter.index()];
        if (value == null || value.equals(settings.get(Setting.HEADERS).get(HttpHeaders.CONTENT_TYPE))) {
            return null;
        }
        MediaType type = MediaTypes.parse(value instanceof JsonNode node ? Json.text(node) : value.toString());
        if (type == null) {
            throw new IllegalArgumentException("the value of the parameter Content-Type is no media type");
        }
        return type;
    }

    /** A header may be set for all of a client's calls, most often to JSON, so it counts only where it fits. */
    private static @Nullable MediaType fromHeader(Plan plan, Settings settings) {
        Object header = settings.get(Setting.HEADERS).get(HttpHeaders.CONTENT_TYPE);
        MediaType type = header == null ? null : MediaTypes.parse(header.toString());
        boolean fits = type != null
                && (Content.covering(plan.body().contents(), type) != null
                        || isListed(plan, type)
                        || (anyBytes(plan) != null && !BodySyntax.isStructured(type)));
        return fits ? type : null;
    }

    static Choice choose(Plan plan, Object body, @Nullable MediaType wanted, Settings settings, ValueMapper mapper) {
        List<Content> declared = plan.body().contents();
        if (declared.isEmpty()) {
            throw new IllegalArgumentException("the operation takes no body; leave it out, or make a raw call");
        }
        MediaType type = wanted != null ? wanted : preferred(plan, body, mapper);
        if (!type.isConcrete()) {
            throw undeclared(type, declared);
        }
        Content covering = Content.covering(declared, type);
        if (MediaTypes.isJsonPatch(type) && shape(body, mapper, plan) == JsonNodeType.OBJECT) {
            throw new IllegalArgumentException("is an object, and a JSON Patch is a list of steps; give a list"
                    + (declared.size() > 1 ? ", or another contentType()" : ""));
        }
        return new Choice(type, covering != null ? covering : standIn(plan, body, type, settings));
    }

    private static MediaType preferred(Plan plan, Object body, ValueMapper mapper) {
        List<Content> declared = plan.body().contents();
        Content content = declared.size() == 1 ? declared.get(0) : best(plan, body, mapper);
        if (body instanceof BodyTemplate template && !suits(content, body, mapper)) {
            throw undeclared(template.type(), declared);
        }
        Plan.TypeParameter parameter = plan.body().typeParameter();
        if (parameter != null
                && parameter.required()
                && parameter.allowed().size() == 1
                && (content == anyBytes(plan) || content.type().isWildcardType())) {
            return parameter.allowed().get(0);
        }
        MediaType stated = content == anyBytes(plan) ? Uploads.statedType(body) : null;
        if (stated != null || content.type().isConcrete()) {
            return stated != null ? stated : content.type();
        }
        return natural(body, content)
                .filter(content.type()::includes)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "the operation takes " + content.type() + "; say which with contentType()"));
    }

    /** The first that can hold the body. Where one is a JSON Patch, that is for lists and the others for objects. */
    private static Content best(Plan plan, Object body, ValueMapper mapper) {
        Stream<Content> candidates = plan.body().contents().stream();
        if (plan.body().contents().stream().anyMatch(each -> MediaTypes.isJsonPatch(each.type()))) {
            JsonNodeType shape = shape(body, mapper, plan);
            candidates = candidates.sorted(Comparator.comparing(each -> shape == JsonNodeType.ARRAY
                    ? !each.schema().types().contains("array") && !MediaTypes.isJsonPatch(each.type())
                    : shape == JsonNodeType.OBJECT && MediaTypes.isJsonPatch(each.type())));
        }
        List<Content> ordered = candidates.toList();
        return ordered.stream()
                .filter(each -> suits(each, body, mapper))
                .findFirst()
                .orElse(ordered.get(0));
    }

    /** What a value or ready-made JSON is at its top. Files and streams are not looked into. */
    private static JsonNodeType shape(Object body, ValueMapper mapper, Plan plan) {
        Object value = body instanceof BodyTemplate template ? template.render() : body;
        if (value instanceof String || value instanceof byte[]) {
            String text = (value instanceof byte[] bytes ? new String(bytes, UTF_8) : value.toString()).stripLeading();
            return text.startsWith("[")
                    ? JsonNodeType.ARRAY
                    : text.startsWith("{") ? JsonNodeType.OBJECT : JsonNodeType.STRING;
        }
        return mapper.toTree(value, plan.catalog().schemas().any()).getNodeType();
    }

    /** What describes a body of a media type that the operation does not list, where that may be sent. */
    private static Content standIn(Plan plan, Object body, MediaType type, Settings settings) {
        Content bytes = anyBytes(plan);
        if (bytes != null && (isRaw(body) || body instanceof String || body instanceof BodyTemplate)) {
            return bytes;
        }
        Plan.TypeParameter parameter = plan.body().typeParameter();
        if (bytes == null
                && (parameter == null || !(parameter.allowed().isEmpty() || isListed(plan, type)))
                && settings.get(Setting.REQUEST_VALIDATION) != Validation.OFF) {
            throw undeclared(type, plan.body().contents());
        }
        // The schema of the preferred type still says how values are written, and which of them are secret.
        Content first = plan.body().contents().get(0);
        Schema any = plan.catalog().schemas().any();
        return first == bytes ? new Content(type, any, any, Json.MISSING) : first;
    }

    private static @Nullable Content anyBytes(Plan plan) {
        for (Content each : plan.body().contents()) {
            if (each.type().equalsTypeAndSubtype(MediaType.APPLICATION_OCTET_STREAM)) {
                return each;
            }
        }
        return null;
    }

    private static boolean isListed(Plan plan, MediaType type) {
        Plan.TypeParameter parameter = plan.body().typeParameter();
        return parameter != null && parameter.allowed().stream().anyMatch(each -> each.includes(type));
    }

    static boolean isRaw(Object body) {
        return body instanceof byte[] || ValueMapper.isContent(body);
    }

    private static boolean suits(Content content, Object body, ValueMapper mapper) {
        MediaType type = content.type();
        if (body instanceof BodyTemplate template) {
            MediaType implied = template.type();
            return type.includes(implied)
                    || Stream.<Predicate<MediaType>>of(
                                    MediaTypes::isJson,
                                    MediaTypes::isXml,
                                    MediaTypes::isYaml,
                                    each -> !BodySyntax.isStructured(each))
                            .anyMatch(family -> family.test(type) && family.test(implied));
        }
        if (isRaw(body)) {
            MediaType named = Uploads.type(body);
            return named != null
                    ? type.includes(named) || type.equals(MediaType.APPLICATION_OCTET_STREAM)
                    : !BodySyntax.isStructured(type);
        }
        return body instanceof String
                || MediaTypes.isMultipart(type)
                || (BodySyntax.isStructured(type)
                        && !BodySyntax.holds(mapper.toTree(body, content.schema()), ValueMapper::isContent));
    }

    private static Stream<MediaType> natural(Object body, Content content) {
        if (body instanceof BodyTemplate template) {
            return Stream.of(template.type());
        }
        if (isRaw(body)) {
            return Stream.concat(
                    Stream.ofNullable(Uploads.type(body)),
                    Stream.of(MediaType.APPLICATION_OCTET_STREAM, MediaType.TEXT_PLAIN, MediaType.APPLICATION_JSON));
        }
        boolean text = body instanceof String given
                && (content.schema().is("string")
                        || (content.schema().types().isEmpty()
                                && !given.stripLeading().matches("(?s)[{\\[].*")));
        return Stream.of(
                text ? MediaType.TEXT_PLAIN : MediaType.APPLICATION_JSON,
                MediaType.APPLICATION_JSON,
                MediaType.TEXT_PLAIN,
                MediaType.MULTIPART_FORM_DATA,
                new MediaType("application", "vnd.api+json"));
    }

    private static IllegalArgumentException undeclared(MediaType type, List<Content> declared) {
        return new IllegalArgumentException("the operation does not take " + type + ". Declared: "
                + declared.stream().map(each -> each.type().toString()).collect(Collectors.joining(", ")));
    }
}
