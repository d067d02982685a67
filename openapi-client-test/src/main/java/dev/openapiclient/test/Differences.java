package dev.openapiclient.test;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.schema.Checking;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Model;
import dev.openapiclient.support.Json;
import java.util.Arrays;
import java.util.Collection;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;

/** Words calls, and how they differ from what a test expects, with secrets masked. */
final class Differences {
    private Differences() {}

    static String describe(ApiRequest request) {
        String body = request.preview().body();
        return request.client() + "." + request.operation().id() + ": " + request
                + (body == null ? "" : " " + StringUtils.truncate(body, 300));
    }

    static String list(Collection<String> lines) {
        return lines.isEmpty()
                ? " none"
                : lines.stream().limit(30).map(line -> "\n  " + line).collect(Collectors.joining())
                        + (lines.size() > 30 ? "\n  and " + (lines.size() - 30) + " more" : "");
    }

    /** The first place at which the body differs; null if there is none. */
    static @Nullable String inBody(ApiRequest request, Object expected, boolean partly) {
        Model actual = request.body();
        byte[] bytes = request.bodyBytes().orElse(null);
        if (expected instanceof byte[]
                || (expected instanceof String && !actual.json().isString())) {
            boolean same = expected instanceof byte[] wanted
                    ? Arrays.equals(wanted, bytes)
                    : bytes != null
                            && (partly
                                    ? new String(bytes, UTF_8).contains(expected.toString())
                                    : new String(bytes, UTF_8).equals(expected));
            return same ? null : "its body has other content";
        }
        boolean patch = Checking.request(request.settings(), request.headers().getContentType())
                .patch();
        JsonNode wanted = request.mapper().writing(Direction.REQUEST, patch).toTree(expected, actual.schema());
        String pointer = first(wanted, actual.json(), "", partly);
        if (pointer == null) {
            return null;
        }
        JsonNode found = request.masking().data().at(pointer);
        JsonNode shown =
                request.masking().secrets().mask(wanted, actual.schema()).at(pointer);
        return "its body" + (pointer.isEmpty() ? "" : " at " + pointer) + " is "
                + (found.isMissingNode() ? "absent" : found) + ", not " + (shown.isMissingNode() ? "absent" : shown);
    }

    private static @Nullable String first(JsonNode expected, JsonNode actual, String pointer, boolean partly) {
        Stream<@Nullable String> inner;
        if (expected.isObject() && actual.isObject()) {
            inner = Stream.concat(
                            expected.propertyNames().stream(),
                            partly ? Stream.empty() : actual.propertyNames().stream())
                    .map(name -> first(expected.path(name), actual.path(name), pointer + Json.step(name), partly));
        } else if (expected.isArray() && actual.isArray() && expected.size() == actual.size()) {
            inner = IntStream.range(0, expected.size())
                    .mapToObj(i -> first(expected.get(i), actual.get(i), pointer + "/" + i, partly));
        } else {
            return Json.same(expected, actual) ? null : pointer;
        }
        return inner.filter(Objects::nonNull).findFirst().orElse(null);
    }
}
