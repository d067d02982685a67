package dev.openapiclient.actuate;

import dev.openapiclient.error.Violation;
import dev.openapiclient.response.ContractViolation;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Json;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.core.JsonPointer;

/** The latest few kinds of contract violation of each client. It holds no values. */
final class DriftLog {
    private static final int KINDS = 20;

    private final Map<String, Map<Kind, Seen>> byClient = new HashMap<>();

    private record Kind(String operation, int status, String location, String pointer, String message) {}

    private record Seen(long count, Instant last) {}

    synchronized void add(ContractViolation drift) {
        Map<Kind, Seen> kinds = byClient.computeIfAbsent(drift.client(), client -> new LinkedHashMap<>());
        drift.violations().stream()
                .limit(1000)
                .map(violation -> kindOf(drift, violation))
                .distinct()
                .limit(KINDS)
                .forEach(kind -> {
                    Seen before = kinds.remove(kind);
                    kinds.put(kind, new Seen(before == null ? 1 : before.count() + 1, Instant.now()));
                    if (kinds.size() > KINDS) {
                        kinds.remove(kinds.keySet().iterator().next());
                    }
                });
    }

    /** The latest first. */
    synchronized List<Map<String, Object>> of(String client) {
        List<Map<String, Object>> listed = new ArrayList<>();
        byClient.getOrDefault(client, Map.of())
                .forEach((kind, seen) -> listed.add(
                        0,
                        new Members()
                                .put("operation", kind.operation())
                                .put("status", kind.status())
                                .put("location", kind.location())
                                .put("pointer", kind.pointer())
                                .put("message", kind.message())
                                .put("count", seen.count())
                                .put("lastSeen", seen.last().toString())
                                .map()));
        return listed;
    }

    /** Indexes, and the keys of maps, are data. Only what the schema itself names is kept of a pointer. */
    private static Kind kindOf(ContractViolation drift, Violation violation) {
        Schema schema =
                violation.location().equals("item") && drift.response().schema().is("array")
                        ? drift.response().schema().items()
                        : drift.response().schema();
        boolean xml = drift.response().request().settings().find(Setting.RESPONSE_XSD) != null;
        StringBuilder pointer = new StringBuilder();
        String message = violation.message();
        for (JsonPointer step = JsonPointer.compile(violation.pointer()); !step.matches(); step = step.tail()) {
            String name = step.getMatchingProperty();
            boolean declared = xml
                    || schema.memberNames().contains(name)
                    || schema.required().contains(name);
            pointer.append(declared ? Json.step(name) : "/*");
            message = declared ? message : message.replace("'" + name + "'", "'*'");
            schema = schema.is("array") ? schema.items() : schema.property(name);
        }
        return new Kind(
                drift.operation().id(),
                drift.response().status().value(),
                violation.location(),
                pointer.toString(),
                message.replaceAll("^property '.*' (name is not valid)", "a property's $1"));
    }
}
