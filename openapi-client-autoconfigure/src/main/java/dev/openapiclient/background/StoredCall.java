package dev.openapiclient.background;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.request.Requests;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Validation;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Urls;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import tools.jackson.databind.node.ObjectNode;

/**
 * The stored form of a call.
 *
 * @param members all but the body. Those that a later release added are kept
 */
record StoredCall(ObjectNode members, @Nullable StoredBody body) {
    /** @param statuses null for attempts that get no response */
    record Handler(@Nullable String statuses, String name) {}

    /**
     * A call before its first attempt, with no values.
     *
     * @param operation the operation's id, or the path of a raw call
     */
    static ObjectNode blank(String client, String operation, String queue) {
        ObjectNode members = Json.NODES
                .objectNode()
                .put("format", RowFormat.FORMAT)
                .put("client", client)
                .put("operation", operation)
                .put("queue", queue)
                .put("attempt", 1);
        List.of("arguments", "params", "headers", "query").forEach(members::putObject);
        members.putArray("handlers");
        return members;
    }

    /** Keeps a row that cannot be read, for a release that can. */
    static StoredCall keeping(byte[] data, String queue, IllegalArgumentException why) {
        return new StoredCall(
                blank("", "", queue)
                        .put("reason", "its row cannot be read: " + why.getMessage())
                        .put("unreadable", data),
                null);
    }

    String client() {
        return members.get("client").stringValue();
    }

    String operation() {
        return members.get("operation").stringValue();
    }

    String queue() {
        return members.get("queue").stringValue();
    }

    /** The number of the next attempt, from 1. */
    int attempt() {
        return members.get("attempt").intValue();
    }

    /** Why the last attempt did not finish it. */
    @Nullable
    String reason() {
        return text("reason");
    }

    /** A reference for the {@link CredentialsResolver}. */
    @Nullable
    String credentials() {
        return text("credentials");
    }

    List<Handler> handlers() {
        return members.path("handlers")
                .valueStream()
                .map(each -> new Handler(Json.text(each.path("statuses")), Json.text(each.path("name"), "")))
                .toList();
    }

    StoredCall next(String nextQueue, int nextAttempt, @Nullable String why) {
        ObjectNode changed = Json.NODES.objectNode().setAll(members);
        return new StoredCall(
                changed.put("queue", nextQueue).put("attempt", nextAttempt).put("reason", why), body);
    }

    /** The row with which its attempts start anew. One that could not be read is given back as it was. */
    byte[] anew() {
        return members.hasNonNull("unreadable")
                ? members.get("unreadable").binaryValue()
                : RowFormat.write(next(queue(), 1, null));
    }

    /** The call again, with the client's settings of today. It was checked when it was submitted, and is not again. */
    Call on(OpenApiClient target) {
        String method = text("method");
        String timeout = text("timeout");
        Call call = (method == null
                        ? target.operation(operation())
                        : target.raw(HttpMethod.valueOf(method), operation()))
                .set(Setting.PARAMS, StoredValues.get(members, "params"))
                .set(Setting.HEADERS, StoredValues.get(members, "headers"))
                .set(Setting.QUERY, StoredValues.get(members, "query"))
                .params(StoredValues.get(members, "arguments"))
                .set(Setting.REQUEST_VALIDATION, Validation.OFF)
                .set(Requests.ALREADY_CHECKED, true);
        call = timeout == null ? call : call.timeout(Duration.parse(timeout));
        return body == null ? call : call.contentType(body.type()).body(body.value());
    }

    @Override
    public String toString() {
        return client() + " " + Urls.shown(operation());
    }

    private @Nullable String text(String name) {
        return Json.text(members.path(name));
    }
}
