package dev.openapiclient.response;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.error.DecodingException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.StreamErrorException;
import dev.openapiclient.operation.Content;
import dev.openapiclient.schema.Checking;
import dev.openapiclient.schema.Model;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.support.Names;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.http.codec.ServerSentEvent;
import org.springframework.util.ReflectionUtils;
import reactor.core.publisher.Flux;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads a body item by item as it arrives. */
@Internal
public final class Items {
    private static final Pattern PING = Pattern.compile("(?i)ping|heart[-_]?beat|keep[-_]?alive");
    private static final byte[] ERROR = "\"error\"".getBytes(UTF_8);
    private static final Pattern OF_AN_ERROR = Pattern.compile("error\\w*|type|code|status|message|requestid");

    private final ApiResponse response;
    private final MediaType type;
    private final @Nullable Content content;
    private final Schema schema;
    private final Type target;
    private final boolean checked;
    private final long limit;

    Items(ApiResponse response, Type target) {
        this.response = response;
        this.type = requireNonNullElse(response.contentType(), MediaType.APPLICATION_JSON);
        this.content =
                response.request().plan().responses().content(response.status().value(), type);
        this.schema = content == null ? response.schema() : content.itemSchema();
        this.target = target;
        this.checked = Contract.samples(response);
        this.limit = response.request().settings().get(Setting.MAX_ITEM_SIZE).toBytes();
    }

    /** Whether the media type is one of those made for streams. */
    public static boolean isSequence(MediaType type) {
        return MediaTypes.isEvents(type) || MediaTypes.isJsonLines(type) || MediaTypes.isJsonSequence(type);
    }

    boolean areEvents() {
        return MediaTypes.isEvents(type);
    }

    /** @param position takes note of how far events have come */
    Flux<Object> read(EventPosition position) {
        if (areEvents()) {
            return frames(new EventFramer(limit, position))
                    .map(EventFramer::parse)
                    .doOnNext(position::pass)
                    .takeWhile(event -> dataType() == String.class || !EventFramer.isDone(event))
                    .mapNotNull(event -> event(event, position));
        }
        MediaType json = new MediaType(MediaType.APPLICATION_JSON, MediaTypes.charset(type));
        if (MediaTypes.isJson(type) || MediaTypes.isJsonSequence(type)) {
            return frames(new JsonFramer(MediaTypes.isJson(type), limit))
                    .mapNotNull(item -> item(item, json, schema, target));
        }
        if (MediaTypes.isJsonLines(type)) {
            return frames(new LineFramer(LineFramer.Lines.JSON, false, limit))
                    .mapNotNull(item -> item(item, json, schema, target));
        }
        boolean text = MediaTypes.isText(type);
        if (!(text && (target == String.class || type.getSubtype().equals("plain")))
                && !type.equalsTypeAndSubtype(MediaType.APPLICATION_OCTET_STREAM)) {
            return Flux.error(malformed("that is no stream of items; use retrieve(), or stream it as byte[]"));
        }
        boolean verbatim = text && target == String.class;
        LineFramer lines =
                new LineFramer(verbatim ? LineFramer.Lines.ALL : LineFramer.Lines.FILLED, mayBeArray(), limit);
        return frames(lines)
                .mapNotNull(item ->
                        item.length == 0 ? "" : item(item, text && !lines.isArray() ? type : json, schema, target));
    }

    /** Servers send a JSON array as text/plain. It is one if the document says so, or no item could be a list. */
    private boolean mayBeArray() {
        JavaType wanted = Json.MAPPER.constructType(target);
        return (content != null
                        && MediaTypes.isJson(content.type())
                        && content.schema().is("array"))
                || !(wanted.isArrayType()
                        || wanted.isCollectionLikeType()
                        || target == String.class
                        || takesAnything(target));
    }

    private Flux<byte[]> frames(Framer framer) {
        // An error of the connection waits until the items that arrived before it are out.
        return response.chunks()
                .concatMapDelayError(chunk -> collect(items -> framer.feed(chunk, items)), false, 0)
                .concatWith(Flux.defer(() -> collect(framer::end)));
    }

    /** The items that were found, and then the error if there was one, so that no good item is lost. */
    private Flux<byte[]> collect(Consumer<Consumer<byte[]>> step) {
        List<byte[]> found = new ArrayList<>();
        try {
            step.accept(found::add);
            return Flux.fromIterable(found);
        } catch (IllegalArgumentException | OpenApiClientException failure) {
            return Flux.fromIterable(found)
                    .concatWith(Flux.error(
                            failure instanceof OpenApiClientException
                                    ? failure
                                    : malformed(String.valueOf(failure.getMessage()))));
        }
    }

    private boolean wantsEnvelopes() {
        return ResolvableType.forType(target).toClass() == ServerSentEvent.class;
    }

    private Type dataType() {
        ResolvableType wanted = ResolvableType.forType(target);
        return !wantsEnvelopes()
                ? target
                : wanted.hasUnresolvableGenerics()
                        ? String.class
                        : wanted.getGeneric(0).getType();
    }

    private @Nullable Object event(ObjectNode event, EventPosition position) {
        String name = Json.text(event.path("event"), "");
        // Whoever asks for names, with data of any shape, can tell an error from an item.
        boolean asIs = wantsEnvelopes() && (dataType() == String.class || takesAnything(dataType()));
        if (name.equalsIgnoreCase("error") && !(asIs && event.has("data"))) {
            throw new StreamErrorException(Json.text(event.path("data"), ""));
        }
        boolean ping = PING.matcher(name).matches();
        if (!event.has("data") || (ping && !wantsEnvelopes())) {
            return null;
        }
        Object data =
                ping || name.equalsIgnoreCase("error") ? aside(event.get("data").stringValue(), asIs) : data(event);
        if (!wantsEnvelopes()) {
            return data;
        }
        ServerSentEvent.Builder<Object> builder = ServerSentEvent.builder().data(data);
        Optional.ofNullable(position.id()).ifPresent(builder::id);
        Optional.ofNullable(Json.text(event.path("event"))).ifPresent(builder::event);
        return (event.has("retry")
                        ? builder.retry(Duration.ofMillis(event.get("retry").longValue()))
                        : builder)
                .build();
    }

    /** The data of a ping or an error, which the schema of the items does not describe. */
    private @Nullable Object aside(String text, boolean asIs) {
        if (!asIs || dataType() == String.class) {
            return asIs ? text : null;
        }
        try {
            return new Decoder(response, text.getBytes(UTF_8), MediaType.APPLICATION_JSON, schema.schemas.any())
                    .decode(dataType());
        } catch (DecodingException noJson) {
            return dataType() == Object.class
                    ? text
                    : dataType() == JsonNode.class ? Json.NODES.stringNode(text) : null;
        }
    }

    private @Nullable Object data(ObjectNode event) {
        // OpenAPI 3.2 describes the whole event; earlier documents describe its data.
        boolean whole = schema.property("data").is("string")
                && Set.of("data", "event", "id", "retry").containsAll(schema.memberNames());
        Schema dataSchema = whole
                ? response.request()
                        .plan()
                        .catalog()
                        .schemas()
                        .of(schema.choose(event).property("data").keyword("contentSchema"), "Data")
                : schema;
        if (whole && checked) {
            Contract.enforce(
                    response,
                    schema.validate(event, Checking.response(response.request().settings()), "item"));
        }
        String text = event.get("data").stringValue();
        return dataType() == String.class
                ? text
                : item(text.getBytes(UTF_8), MediaType.APPLICATION_JSON, dataSchema, dataType());
    }

    private @Nullable Object item(byte[] bytes, MediaType itemType, Schema itemSchema, Type itemTarget) {
        int start = 0;
        while (MediaTypes.isJson(itemType) && start < bytes.length && Framer.isSpace(bytes[start])) {
            start++;
        }
        if (start < bytes.length && bytes[start] == '{' && mentionsError(bytes)) {
            refuseError(bytes, itemSchema, itemTarget);
        }
        Decoder decoder = new Decoder(
                response, start == 0 ? bytes : Arrays.copyOfRange(bytes, start, bytes.length), itemType, itemSchema);
        if (checked && !itemSchema.is("string") && decoder.decode(JsonNode.class) instanceof JsonNode tree) {
            Contract.enforce(
                    response,
                    itemSchema.validate(
                            tree, Checking.response(response.request().settings()), "item"));
        }
        return decoder.decode(itemTarget);
    }

    private static boolean mentionsError(byte[] bytes) {
        for (int i = 0; i + ERROR.length <= bytes.length; i++) {
            if (bytes[i] == '"'
                    && bytes[i + 1] == 'e'
                    && Arrays.equals(bytes, i, i + ERROR.length, ERROR, 0, ERROR.length)) {
                return true;
            }
        }
        return false;
    }

    /** An object that is nothing but an error would be read as an item of nulls. */
    private void refuseError(byte[] bytes, Schema itemSchema, Type itemTarget) {
        if (itemTarget == String.class
                || takesAnything(itemTarget)
                || itemSchema.memberNames().contains("error")) {
            return;
        }
        Class<?> wanted = ResolvableType.forType(itemTarget).toClass();
        List<String> own = new ArrayList<>();
        ReflectionUtils.doWithFields(
                wanted,
                field -> own.add(Names.uniform(field.getName())),
                field -> !Modifier.isStatic(field.getModifiers()));
        boolean expected = own.isEmpty()
                || Map.class.isAssignableFrom(wanted)
                || own.stream().anyMatch(name -> name.contains("error"));
        if (!expected
                && new Decoder(response, bytes, MediaType.APPLICATION_JSON, schema.schemas.any()).decode(JsonNode.class)
                        instanceof JsonNode tree
                && !Json.isAbsent(tree.path("error"))
                && !tree.path("error").equals(Json.NODES.booleanNode(false))
                && tree.propertyNames().stream()
                        .map(Names::uniform)
                        .allMatch(name -> OF_AN_ERROR.matcher(name).matches() && !own.contains(name))) {
            throw new StreamErrorException(new String(bytes, UTF_8).strip());
        }
    }

    private static boolean takesAnything(Type type) {
        Class<?> raw = ResolvableType.forType(type).toClass();
        return raw == Object.class || raw == Model.class || raw == Map.class || JsonNode.class.isAssignableFrom(raw);
    }

    private DecodingException malformed(String reason) {
        return new DecodingException(
                "the " + response.status().value() + " response (" + type + ") cannot be streamed: " + reason + ".",
                response.status(),
                type,
                new byte[0],
                null);
    }
}
