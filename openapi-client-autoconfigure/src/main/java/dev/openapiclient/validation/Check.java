package dev.openapiclient.validation;

import com.networknt.schema.Error;
import com.networknt.schema.ExecutionContext;
import com.networknt.schema.path.NodePath;
import dev.openapiclient.error.Violation;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Judge;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Json;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** One schema, ready to judge values that travel one way. It is translated and compiled at first use. */
final class Check implements Judge {
    private final Supplier<JsonNode> translation;
    private final Validators validators;
    private volatile @Nullable Outline outline;
    private volatile @Nullable JsonNode translated;
    private volatile com.networknt.schema.@Nullable Schema compiled;

    Check(Supplier<JsonNode> translation, Validators validators) {
        this.translation = translation;
        this.validators = validators;
    }

    static Check of(Schema schema, Direction direction) {
        return (Check) schema.judge(direction);
    }

    @Override
    public List<Violation> violations(JsonNode value, String location) {
        List<Error> errors = outline().accepts(value) ? List.of() : compiled().validate(value);
        return errors.isEmpty()
                ? List.of()
                : errors.stream()
                        .map(error -> violation(error, location))
                        .distinct()
                        .toList();
    }

    /** The full validator's word. */
    boolean passes(JsonNode value) {
        return compiled().validate(value).isEmpty();
    }

    Outline outline() {
        Outline known = outline;
        if (known == null) {
            Check target = target();
            outline = known = target == this ? validators.outline(this) : target.outline();
        }
        return known;
    }

    /** The check that this one only refers to, or else this one. */
    private Check target() {
        Check target = this;
        for (int steps = 0; steps < 8; steps++) {
            List<Assertion> assertions = Assertion.in(target.translated().path(Assertion.KEYWORD));
            if (target.translated().size() != 1
                    || assertions.size() != 1
                    || !(assertions.get(0) instanceof Assertion.Reference reference)) {
                return target;
            }
            target = reference.target();
        }
        // The references go round in a circle.
        return this;
    }

    /** Validates as a part of another schema. */
    void apply(ExecutionContext context, JsonNode value, JsonNode root, NodePath place) {
        com.networknt.schema.Schema schema = compiled();
        Deque<Visit> visits = context.getCollectorContext().computeIfAbsent(Visit.class, key -> new ArrayDeque<>());
        for (Visit visit : visits) {
            if (visit.value() != value) {
                break;
            }
            // The schema leads back to itself without going deeper into the value, as parent and subtype do.
            if (visit.check() == this) {
                return;
            }
        }
        visits.push(new Visit(this, value));
        try {
            schema.validate(context, value, root, place);
        } finally {
            visits.pop();
        }
    }

    JsonNode translated() {
        JsonNode known = translated;
        if (known == null) {
            translated = known = translation.get();
        }
        return known;
    }

    private com.networknt.schema.Schema compiled() {
        com.networknt.schema.Schema known = compiled;
        if (known == null) {
            compiled = known = validators.compile(translated());
        }
        return known;
    }

    private static Violation violation(Error error, String location) {
        boolean aboutMember = error.getProperty() != null
                && Set.of("required", "additionalProperties", "unevaluatedProperties")
                        .contains(String.valueOf(error.getKeyword()));
        String message = error.getMessage();
        return new Violation(
                location,
                error.getInstanceLocation() + (aboutMember ? Json.step(error.getProperty()) : ""),
                message.length() > 400 ? message.substring(0, 400) + "..." : message);
    }

    private record Visit(Check check, JsonNode value) {}
}
