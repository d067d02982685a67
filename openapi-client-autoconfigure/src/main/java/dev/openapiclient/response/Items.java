package dev.openapiclient.response;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.error.DecodingException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.operation.Content;
import dev.openapiclient.schema.Checking;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import java.lang.reflect.Type;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.http.codec.ServerSentEvent;
import reactor.core.publisher.Flux;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads a body item by item as it arrives. */
@Internal
public final class Items {
    private final ApiResponse response;
    private final MediaType type;
    private final Schema schema;
    private final Type target;
    private final boolean checked;

    private Items(ApiResponse response, Type target) {
        this.response = response;
        this.type = requireNonNullElse(response.contentType(), MediaType.APPLICATION_JSON);
        Content content =
                response.request().plan().responses().content(response.status().value(), type);
        this.schema = content == null ? response.schema() : content.itemSchema();
        this.target = target;
        this.checked = Contract.samples(response);
    }

    /** Whether the media type is one of those made for streams. */
    public static boolean isSequence(MediaType type) {
        return MediaTypes.isEvents(type) || MediaTypes.isJsonLines(type) || MediaTypes.isJsonSequence(type);
    }

    public static Flux<Object> of(ApiResponse response, Type target) {
        return target == byte[].class ? response.chunks().cast(Object.class) : new Items(response, target).read();
    }

    private Flux<Object> read() {
        long limit = response.request().settings().get(Setting.MAX_ITEM_SIZE).toBytes();
        if (MediaTypes.isEvents(type)) {
            boolean text =
                    target == String.class || ResolvableType.forType(target).toClass() == ServerSentEvent.class;
            // Several APIs end a stream of JSON events with this one, which is not JSON.
            return frames(new EventFramer(limit))
                    .mapNotNull(EventFramer::parse)
                    .takeWhile(event -> text || !event.get("data").stringValue().equals("[DONE]"))
                    .mapNotNull(this::event);
        }
        boolean json = MediaTypes.isJson(type) || MediaTypes.isJsonSequence(type);
        if (!json
                && !MediaTypes.isJsonLines(type)
                && !(MediaTypes.isText(type)
                        && (target == String.class || type.getSubtype().equals("plain")))
                && !type.equals(MediaType.APPLICATION_OCTET_STREAM)) {
            return Flux.error(malformed("that is no stream of items; use retrieve(), or stream it as byte[]"));
        }
        MediaType itemType =
                MediaTypes.isText(type) ? type : new MediaType(MediaType.APPLICATION_JSON, MediaTypes.charset(type));
        return frames(json ? new JsonFramer(MediaTypes.isJson(type), limit) : new Framer.Lines(limit))
                .mapNotNull(item -> item(item, itemType, schema, target));
    }

    private Flux<byte[]> frames(Framer framer) {
        return response.chunks()
                .concatMap(chunk -> collect(items -> framer.feed(chunk, items)), 0)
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

    private @Nullable Object event(ObjectNode event) {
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
        ResolvableType wanted = ResolvableType.forType(target);
        boolean envelope = wanted.toClass() == ServerSentEvent.class;
        Type dataType = !envelope
                ? target
                : wanted.hasUnresolvableGenerics()
                        ? String.class
                        : wanted.getGeneric(0).getType();
        String text = event.get("data").stringValue();
        Object data = dataType == String.class
                ? text
                : item(text.getBytes(UTF_8), MediaType.APPLICATION_JSON, dataSchema, dataType);
        if (!envelope) {
            return data;
        }
        ServerSentEvent.Builder<Object> builder = ServerSentEvent.builder().data(data);
        Optional.ofNullable(Json.text(event.path("id"))).ifPresent(builder::id);
        Optional.ofNullable(Json.text(event.path("event"))).ifPresent(builder::event);
        return (event.has("retry")
                        ? builder.retry(Duration.ofMillis(event.get("retry").longValue()))
                        : builder)
                .build();
    }

    private @Nullable Object item(byte[] bytes, MediaType itemType, Schema itemSchema, Type itemTarget) {
        int start = 0;
        while (MediaTypes.isJson(itemType) && start < bytes.length && Framer.isSpace(bytes[start])) {
            start++;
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

    private DecodingException malformed(String reason) {
        return new DecodingException(
                "the " + response.status().value() + " response (" + type + ") cannot be streamed: " + reason + ".",
                response.status(),
                type,
                new byte[0],
                null);
    }
}
