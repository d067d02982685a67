package dev.openapiclient.validation;

import com.networknt.schema.Error;
import com.networknt.schema.ExecutionContext;
import com.networknt.schema.path.NodePath;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.Violation;
import dev.openapiclient.schema.Checking;
import dev.openapiclient.schema.Judge;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** One schema, ready to judge values in one way. It is translated and compiled at first use. */
final class Check implements Judge {
    /** More than are reported, since branches repeat each other. */
    private static final int MOST_ERRORS = 4 * MOST_VIOLATIONS;

    private final Supplier<JsonNode> translation;
    private final Validators validators;
    // An outline's fields are final, so a race only makes one twice.
    private @Nullable Outline outline;
    private volatile @Nullable JsonNode translated;
    private volatile com.networknt.schema.@Nullable Schema compiled;

    Check(Supplier<JsonNode> translation, Validators validators) {
        this.translation = translation;
        this.validators = validators;
    }

    static Check of(Schema schema, Checking checking) {
        return (Check) schema.judge(checking);
    }

    @Override
    public List<Violation> violations(JsonNode value, String location) {
        try {
            return outline().surelyAccepts(value)
                    ? List.of()
                    : Judge.capped(
                            compiled().validate(value).stream().map(each -> violation(each, location)), location);
        } catch (StackOverflowError tooDeep) {
            return List.of(new Violation(location, "", "is nested too deeply to be checked"));
        } catch (LinkageError | OutOfMemoryError failure) {
            // Reactor passes on neither, and the call would never end.
            throw new OpenApiClientException("checking the " + location + " threw " + failure + ".", failure);
        }
    }

    @Override
    public boolean accepts(JsonNode value) {
        try {
            return outline().surelyAccepts(value) || passes(value);
        } catch (StackOverflowError tooDeep) {
            return false;
        }
    }

    /** The full validator's word. */
    boolean passes(JsonNode value) {
        return compiled().validate(value).isEmpty();
    }

    Outline outline() {
        Outline known = outline;
        if (known == null) {
            outline = known = makeOutline();
        }
        return known;
    }

    private Outline makeOutline() {
        JsonNode schema = translated();
        List<Assertion> assertions = Assertion.in(schema.path(Assertion.KEYWORD));
        Check same =
                schema.size() == 1 && assertions.size() == 1 ? assertions.get(0).target() : null;
        return same != null ? same.outline() : new Outline(schema, this, validators);
    }

    /** Validates as a part of another schema. */
    void apply(ExecutionContext context, JsonNode value, JsonNode root, NodePath place) {
        compiled().validate(context, value, root, place);
    }

    /** As {@link #apply}, but once for each place. Else each level of a recursive union multiplies the work. */
    void applyOnce(ExecutionContext context, JsonNode value, JsonNode root, NodePath place) {
        Map<Visit, List<Error>> visits =
                context.getCollectorContext().computeIfAbsent(Visit.class, key -> new HashMap<>());
        Visit visit = new Visit(this, place);
        List<Error> found = visits.get(visit);
        if (found == null) {
            List<Error> outer = context.getErrors();
            List<Error> own = new ArrayList<>();
            context.setErrors(own);
            try {
                apply(context, value, root, place);
            } finally {
                context.setErrors(outer);
            }
            Set<Error> seen = Collections.newSetFromMap(new IdentityHashMap<>());
            found = own.stream().filter(seen::add).limit(MOST_ERRORS).toList();
            visits.put(visit, found);
        }
        context.getErrors().addAll(found);
    }

    private JsonNode translated() {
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

    private record Visit(Check check, NodePath place) {}
}
