package dev.openapiclient.operation;

import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * One of the servers that a document lists.
 *
 * @param url its URL, which may be relative and have variables
 * @param name its name (OpenAPI 3.2), or empty
 * @param description its description, or empty
 * @param variables its variables by name
 */
public record Server(String url, String name, String description, Map<String, Variable> variables) {
    private static final Pattern LOOPBACK =
            Pattern.compile("(?i)https://(([\\w.-]+\\.)?localhost|127(\\.\\d+){3}|\\[::1])(:\\d+)?(/.*)?");

    /**
     * A variable of a server's URL.
     *
     * @param defaultValue the value unless another is configured
     * @param allowed the values it may have; empty if it may have any
     */
    public record Variable(@Nullable String defaultValue, List<String> allowed) {}

    /** Of servers that differ only in their scheme, the one with TLS. A server on this machine seldom has any. */
    static Server safest(List<Server> servers) {
        return servers.stream()
                .filter(each -> each.url().startsWith("https:")
                        && !LOOPBACK.matcher(each.url()).matches())
                .findFirst()
                .orElse(servers.get(0));
    }

    @Internal
    public static List<Server> listed(JsonNode servers) {
        return servers.valueStream()
                .filter(server -> server.path("url").isString())
                .map(server -> {
                    Map<String, Variable> variables = new LinkedHashMap<>();
                    server.path("variables")
                            .forEachEntry((name, node) -> variables.put(
                                    name,
                                    new Variable(Json.text(node.path("default")), Json.texts(node.path("enum")))));
                    return new Server(
                            server.get("url").stringValue().strip(),
                            Json.text(server.path("name"), ""),
                            Json.text(server.path("description"), ""),
                            Collections.unmodifiableMap(variables));
                })
                .toList();
    }
}
