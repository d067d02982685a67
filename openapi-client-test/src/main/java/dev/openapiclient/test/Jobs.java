package dev.openapiclient.test;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.error.Violation;
import dev.openapiclient.polling.LongRunning;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.RandomIds;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Plays the server of long-running operations: it accepts one, and has the answers to its polls ready. */
final class Jobs {
    private static final String HEADER = "header.";

    private final Map<String, Answer> byPath = new ConcurrentHashMap<>();

    /** @param value the result, or else the error */
    record End(boolean succeeds, @Nullable Object value) {}

    /** Null if the request follows no link of ours. */
    @Nullable
    Answer answerFor(ApiRequest request) {
        return byPath.isEmpty() ? null : byPath.get(String.valueOf(request.uri().getPath()));
    }

    void clear() {
        byPath.clear();
    }

    /** The first answer. It and those that follow have their members where the {@code polling} settings look. */
    Answer start(Answer stubbed, ApiRequest request) {
        Settings settings = request.settings();
        if (settings.find(Setting.POLLING_OPERATION) != null) {
            throw new AssertionError("'" + request.plan().id() + "' is polled through '"
                    + settings.find(Setting.POLLING_OPERATION) + "', so stub those two with ordinary answers.");
        }
        End end = (End) requireNonNull(stubbed.source);
        Message status = new Message();
        if (end.succeeds()) {
            succeed(status, result(stubbed, end, request), settings);
        } else {
            status.put(
                    "/error",
                    request.mapper()
                            .toTree(
                                    end.value(),
                                    request.plan().catalog().schemas().any()));
        }
        List<String> words = settings.find(end.succeeds() ? Setting.POLLING_DONE : Setting.POLLING_FAILED);
        status.put(
                requireNonNullElse(settings.find(Setting.POLLING_STATUS), "/status"),
                words != null && !words.isEmpty() ? words.get(0) : end.succeeds() ? "succeeded" : "failed");
        Message first = new Message();
        first.headers.putAll(stubbed.shape.headers());
        first.put(
                requireNonNullElse(settings.find(Setting.POLLING_URL), HEADER + "Operation-Location"),
                link(status.answer(200)));
        return first.answer(202);
    }

    private void succeed(Message status, JsonNode result, Settings settings) {
        String inside = settings.find(Setting.POLLING_RESULT);
        String behind = settings.find(Setting.POLLING_RESULT_URL);
        if (inside != null || (behind == null && settings.find(Setting.POLLING_URL) != null)) {
            status.put(requireNonNullElse(inside, ""), result);
        } else {
            status.put(
                    requireNonNullElse(behind, "/resourceLocation"),
                    link(result.isMissingNode() ? Answer.status(204).unchecked() : json(result, 200)));
        }
    }

    private static JsonNode result(Answer stubbed, End end, ApiRequest request) {
        if (end.value() == null) {
            return Json.MISSING;
        }
        Schema schema = LongRunning.resultSchema(request.plan(), request.settings());
        JsonNode result = request.mapper().writing(Direction.RESPONSE, false).toTree(end.value(), schema);
        List<Violation> violations = schema.validate(result, Direction.RESPONSE, "result");
        if (stubbed.shape.checked() && !violations.isEmpty()) {
            throw new AssertionError("The result of '" + request.plan().id() + "' breaks the document: "
                    + Violation.describe(violations) + "\nIf the test means that, add unchecked().");
        }
        return result;
    }

    private String link(Answer answer) {
        String path = "/api-mock/" + RandomIds.next();
        byPath.put(path, answer);
        return path;
    }

    private static Answer json(JsonNode body, int status) {
        return Answer.status(status, Json.MAPPER.writeValueAsBytes(body))
                .header(HttpHeaders.CONTENT_TYPE, MediaType.APPLICATION_JSON_VALUE)
                .unchecked();
    }

    /** An answer that is put together by the places that settings name. */
    private static final class Message {
        final Map<String, String> headers = new LinkedHashMap<>();
        final ObjectNode body = Json.NODES.objectNode();

        void put(String place, String text) {
            if (place.startsWith(HEADER)) {
                headers.put(place.substring(HEADER.length()), text);
            } else {
                put(place, Json.NODES.stringNode(text));
            }
        }

        void put(String place, JsonNode value) {
            JsonPointer pointer = JsonPointer.compile(place);
            if (pointer.matches()) {
                value.forEachEntry(body::set);
            } else if (!value.isMissingNode()) {
                body.withObject(pointer.head()).set(pointer.last().getMatchingProperty(), value);
            }
        }

        Answer answer(int status) {
            Answer answer = body.isEmpty() ? Answer.status(status).unchecked() : json(body, status);
            for (Map.Entry<String, String> header : headers.entrySet()) {
                answer = answer.header(header.getKey(), header.getValue());
            }
            return answer;
        }
    }
}
