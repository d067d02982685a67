package dev.openapiclient.bench;

import dev.openapiclient.OpenApiClient;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.http.HttpMethod;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

/**
 * One workload.
 *
 * @param reply gives what the server answers
 * @param names how many members called "name" or "order" a contender must have read from that
 * @param ways how each contender, by its name, makes the call
 */
record Task(Supplier<byte[]> reply, int names, Map<String, Way> ways) {
    /** Builds a client, and gives what makes one call with it. */
    interface Way extends Function<Means, Supplier<Mono<?>>> {}

    /** What a contender builds its client from. */
    record Means(WebClient.Builder builder, String baseUrl) {
        WebClient web() {
            return builder.baseUrl(baseUrl).build();
        }

        OpenApiClient.Builder ours(String spec) {
            return OpenApiClient.builder().spec(spec).baseUrl(baseUrl).webClient(builder);
        }
    }

    /** The two hand-written contenders: "hand" gives WebClient a URI template, and "builder" builds the URI. */
    static Map<String, Way> byHand(
            HttpMethod method, String path, Function<WebClient.RequestBodySpec, Mono<?>> rest, Object... values) {
        Map<String, Way> ways = new HashMap<>();
        ways.put("hand", means -> {
            WebClient web = means.web();
            return () -> rest.apply(web.method(method).uri(path, values));
        });
        ways.put("builder", means -> {
            WebClient web = means.web();
            return () -> rest.apply(web.method(method).uri(uri -> uri.path(path).build(values)));
        });
        return ways;
    }

    static Task named(String name) {
        return switch (name) {
            case "get" -> Contender.task(Contender::get, () -> Workload.SMALL, 1);
            case "post" -> Contender.task(Contender::post, () -> Workload.SMALL, 1);
            case "large" -> Contender.task(Contender::large, () -> Workload.LARGE, Workload.LARGE_ITEMS);
            case "chat" -> UnionTasks.chat();
            case "sealed" -> UnionTasks.sealed();
            case "issue" -> VendorTasks.issue();
            case "form" -> VendorTasks.form();
            case "reply" -> VendorTasks.reply(false);
            case "tree" -> VendorTasks.reply(true);
            default -> throw new IllegalArgumentException("There is no workload " + name);
        };
    }
}
