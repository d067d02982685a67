package dev.openapiclient.operation;

import dev.openapiclient.support.Internal;
import dev.openapiclient.support.MediaTypes;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import tools.jackson.databind.JsonNode;

/** The declared responses of an operation: by exact status, then by range, then the default. */
@Internal
public final class Responses {
    private final Map<String, Declared> byKey;
    private final Map<Integer, Declared> byStatus = new HashMap<>();
    private final @Nullable String accept;
    private final boolean envelopes;

    /**
     * One declared response.
     *
     * @param key a status, a range such as {@code 4XX}, or {@code DEFAULT}
     * @param contents its media types, JSON first
     * @param node its object in the document
     */
    public record Declared(String key, List<Content> contents, JsonNode node) {}

    Responses(List<Declared> declared) {
        this.byKey = new TreeMap<>();
        for (Declared each : declared) {
            byKey.put(each.key(), each);
            if (each.key().matches("\\d{3}")) {
                byStatus.put(Integer.valueOf(each.key()), each);
            }
        }
        this.accept = accept(type -> MediaTypes.isJson(type));
        this.envelopes =
                declared.stream().flatMap(each -> each.contents().stream()).anyMatch(each -> each.envelope() != null);
    }

    /** Whether any of them has its value inside an {@link Content#envelope() envelope}. */
    public boolean hasEnvelopes() {
        return envelopes;
    }

    public Collection<Declared> all() {
        return byKey.values();
    }

    public @Nullable Declared forStatus(int status) {
        Declared exact = byStatus.get(status);
        return exact != null ? exact : byKey.getOrDefault(status / 100 + "XX", byKey.get("DEFAULT"));
    }

    /** The 2xx responses, or else the default. */
    public List<Declared> successes() {
        List<Declared> successes =
                all().stream().filter(each -> each.key().startsWith("2")).toList();
        return successes.isEmpty() && byKey.containsKey("DEFAULT") ? List.of(byKey.get("DEFAULT")) : successes;
    }

    /** The content that describes a response, or the nearest if its type or its status of success is not declared. */
    public @Nullable Content content(int status, @Nullable MediaType type) {
        Declared declared = forStatus(status);
        if (declared == null && status / 100 == 2) {
            // Many a server answers 201 where its document says 200.
            List<Declared> described = successes().stream()
                    .filter(each -> !each.contents().isEmpty())
                    .toList();
            declared = described.size() == 1 ? described.get(0) : null;
        }
        if (declared == null || declared.contents().isEmpty()) {
            return null;
        }
        Content content = type == null ? null : Content.covering(declared.contents(), type);
        return content != null ? content : declared.contents().get(0);
    }

    /** The {@code Accept} header, with JSON preferred; null if no response has content. */
    public @Nullable String accept() {
        return accept;
    }

    /** The {@code Accept} header: the types of success that pass the test, then every other at a lower weight. */
    public @Nullable String accept(Predicate<MediaType> preferred) {
        List<MediaType> success = types(successes());
        List<MediaType> best = success.stream().anyMatch(preferred)
                ? success.stream().filter(preferred).toList()
                : success;
        List<MediaType> all = types(all());
        return all.isEmpty()
                ? null
                : Stream.concat(
                                best.stream().map(MediaType::toString),
                                all.stream()
                                        .filter(type -> !best.contains(type))
                                        .map(type -> best.isEmpty() ? type.toString() : type + ";q=0.9"))
                        .collect(Collectors.joining(", "));
    }

    private static List<MediaType> types(Collection<Declared> responses) {
        Set<MediaType> types = new LinkedHashSet<>();
        for (Declared response : responses) {
            for (Content content : response.contents()) {
                types.add(content.type().removeQualityValue());
            }
        }
        return List.copyOf(types);
    }
}
