package dev.openapiclient.paging;

import dev.openapiclient.Call;
import dev.openapiclient.document.Yaml;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import tools.jackson.databind.JsonNode;

/** For tests that write an operation and its pages in one line each. */
abstract class WithPages extends WithServer {
    /**
     * @param parameters the names of its query parameters
     * @param paging settings, as in {@code items=/data total=/n}
     */
    @SuppressWarnings("unchecked")
    Call list(String parameters, String paging, String yaml) {
        String declared = words(parameters)
                .map(name -> "{name: '" + name + "', in: query}")
                .collect(Collectors.joining(", "));
        Call call = operation("3.1.1", "GET /jars", "parameters: [" + declared + "]\n" + yaml, "");
        for (String setting : words(paging).toList()) {
            String[] sides = setting.split("=", 2);
            call = call.set(
                    (Setting<String>) Setting.named("paging." + sides[0]).orElseThrow(), sides[1]);
        }
        return call;
    }

    Call list(String parameters, String paging) {
        return list(parameters, paging, "");
    }

    /** Answers with pages in YAML's flow style, divided by semicolons, and then with a 418. A header follows a tilde. */
    void serve(String pages) {
        Stream<Loopback.Reply> replies = Arrays.stream(pages.split(" ; ")).map(page -> {
            String[] parts = page.strip().split(" ~ ");
            return parts[0].matches("\\d{3}")
                    ? Loopback.status(Integer.parseInt(parts[0]))
                    : Loopback.json(200, Yaml.read(parts[0]).toString(), Arrays.copyOfRange(parts, 1, parts.length));
        });
        server.reply(Stream.concat(replies, Stream.of(Loopback.status(418))).toArray(Loopback.Reply[]::new));
    }

    /** The items, or their ids. */
    static Flux<Integer> ids(Call call) {
        return call.paginate(JsonNode.class).map(item -> (item.isObject() ? item.get("id") : item).asInt());
    }

    static List<Integer> all(Call call) {
        return ids(call).collectList().block();
    }

    static String answers(String schema) {
        return "responses: {'200': {content: {application/json: {schema: " + schema + "}}}}";
    }

    private static Stream<String> words(String text) {
        return text == null || text.isEmpty() ? Stream.empty() : Arrays.stream(text.split(" "));
    }
}
