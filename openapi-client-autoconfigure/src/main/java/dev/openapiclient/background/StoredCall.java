package dev.openapiclient.background;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.codec.Trees;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Validation;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Urls;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The stored form of a call, format 1. Every later release must read it: add members, and never change one.
 *
 * @param operation the operation's id, or the path of a raw call
 * @param method the method of a raw call
 * @param arguments by location and name
 * @param params the defaults for parameters that its scopes gave
 * @param attempt the number of the next attempt, from 1
 * @param credentials a reference for the {@link CredentialsResolver}
 * @param reason why the last attempt did not finish it
 * @param unreadable in the place of all else: a row that could not be read, as it was
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
@SuppressWarnings("ArrayRecordComponent")
record StoredCall(
        int format,
        String client,
        String operation,
        @Nullable String method,
        ObjectNode arguments,
        ObjectNode params,
        ObjectNode headers,
        ObjectNode query,
        @Nullable Content body,
        @Nullable Duration timeout,
        @Nullable Validation validation,
        String queue,
        int attempt,
        List<Handler> handlers,
        @Nullable String credentials,
        @Nullable String reason,
        byte @Nullable [] unreadable) {
    static final int FORMAT = 1;

    /** A body: its data as JSON, or else its bytes. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    @SuppressWarnings("ArrayRecordComponent")
    record Content(String contentType, @Nullable JsonNode json, byte @Nullable [] bytes) {}

    /** @param statuses null for attempts that get no response */
    record Handler(@Nullable String statuses, String name) {}

    /** @throws IllegalArgumentException if the bytes are not this format */
    static StoredCall read(byte[] data) {
        JsonNode tree = Trees.json(data, MediaType.APPLICATION_JSON);
        if (!tree.path("format").equals(IntNode.valueOf(FORMAT))) {
            throw new IllegalArgumentException(
                    tree.path("format").isInt()
                            ? "it has format " + tree.get("format") + ", from a later release"
                            : "it has no format");
        }
        Stream.of("client", "operation", "arguments", "params", "headers", "query", "queue", "attempt", "handlers")
                .filter(name -> !tree.hasNonNull(name))
                .findFirst()
                .ifPresent(name -> {
                    throw new IllegalArgumentException("it lacks '" + name + "'");
                });
        try {
            return Json.MAPPER.treeToValue(tree, StoredCall.class);
        } catch (JacksonException malformed) {
            throw new IllegalArgumentException(Trees.describe(malformed));
        }
    }

    /** Keeps a row that cannot be read, for a release that can. */
    static StoredCall keeping(byte[] data, String queue, String reason) {
        ObjectNode none = Json.NODES.objectNode();
        return new StoredCall(
                FORMAT,
                "",
                "",
                null,
                none,
                none,
                none,
                none,
                null,
                null,
                null,
                queue,
                1,
                List.of(),
                null,
                "its row cannot be read: " + reason,
                data);
    }

    StoredCall next(String nextQueue, int nextAttempt, @Nullable String why) {
        return new StoredCall(
                format,
                client,
                operation,
                method,
                arguments,
                params,
                headers,
                query,
                body,
                timeout,
                validation,
                nextQueue,
                nextAttempt,
                handlers,
                credentials,
                why,
                unreadable);
    }

    byte[] write() {
        return Json.MAPPER.writeValueAsBytes(this);
    }

    /** The call again, with the client's settings of today. */
    Call on(OpenApiClient target) {
        Call call = method == null ? target.operation(operation) : target.raw(HttpMethod.valueOf(method), operation);
        call = call.set(Setting.PARAMS, values(params))
                .set(Setting.HEADERS, values(headers))
                .set(Setting.QUERY, values(query))
                .params(values(arguments));
        call = timeout == null ? call : call.timeout(timeout);
        call = validation == null ? call : call.set(Setting.REQUEST_VALIDATION, validation);
        if (body == null) {
            return call;
        }
        MediaType type = MediaType.parseMediaType(body.contentType());
        byte[] bytes = body.bytes();
        // Bytes are base64-encoded where the schema says so, and these already are what is sent.
        boolean encoded = bytes != null
                && call.invocation().plan().body().contents().stream()
                        .anyMatch(content -> content.schema().is("string"));
        return call.contentType(type)
                .body(
                        bytes == null
                                ? requireNonNullElse(body.json(), Json.NODES.nullNode())
                                : encoded ? new ByteArrayResource(bytes) : bytes);
    }

    @Override
    public String toString() {
        return client + " " + Urls.shown(operation);
    }

    private static Map<String, Object> values(ObjectNode stored) {
        Map<String, Object> values = new LinkedHashMap<>();
        stored.forEachEntry((name, value) ->
                values.put(name, value.isNull() ? Optional.empty() : Json.MAPPER.treeToValue(value, Object.class)));
        return values;
    }
}
