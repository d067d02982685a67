package dev.openapiclient.polling;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Percent;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Operation objects in the manner of Google's AIP-151: a {@code name}, then {@code done} with a response or an error. */
final class DoneOperations {
    private static final Pattern BY_NAME = Pattern.compile("([^{}]*/)\\{\\+?name}");
    private static final Pattern VERSION = Pattern.compile("[^{}]*?/v\\d\\w*/");

    private DoneOperations() {}

    /** {@code done} is left out while it is false, so the schema or the name has to tell. */
    static boolean isOne(Answer answer) {
        String name = Json.text(answer.body.path("name"), "");
        return describes(answer.response.schema())
                || (!name.isEmpty()
                        && name.matches("(.*/)?operations/.+")
                        && (answer.body.has("done") || !answer.body.has("status")));
    }

    /** Whether a polled answer tells its status as they do. */
    static boolean hasFlag(Answer answer) {
        return answer.body.path("done").isBoolean() || isOne(answer);
    }

    static boolean describes(Schema schema) {
        return schema.properties().keySet().containsAll(List.of("name", "done", "error"));
    }

    /** The URL of the document's GET that takes the name; failing that, the name under the API's version. */
    static String url(ApiRequest start, Answer first) {
        String name = Json.text(first.body.path("name"), "");
        List<String> segments = List.of(name.split("/", -1));
        Matcher version = VERSION.matcher(start.plan().path().path());
        String usual = version.lookingAt() ? version.group() : null;
        String prefix = start.plan().catalog().operations().stream()
                .filter(each -> each.method().equals("GET"))
                .map(each -> BY_NAME.matcher(each.path()))
                .filter(Matcher::matches)
                .map(path -> path.group(1))
                .filter(path -> usual == null || path.startsWith(usual))
                .filter(path -> path.endsWith("/operations/") == (segments.size() == 1))
                .min(Comparator.comparingInt(String::length))
                .orElse(usual);
        if (prefix == null || segments.stream().anyMatch(each -> each.matches("\\.{0,2}"))) {
            throw new ConfigurationException(
                    Setting.POLLING_OPERATION.name(),
                    "the operation was started, but no URL for its status follows from its name.",
                    "Describe it, as in: polling: {operation: getOperation, params: {name: /name}}");
        }
        return start.plan().baseUrls().resolve(start.settings())
                + prefix
                + segments.stream().map(Percent.STRICT::encode).collect(Collectors.joining("/"));
    }
}
