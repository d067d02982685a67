package dev.openapiclient.request;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.support.Internal;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;

/**
 * What a caller gave for one call, besides settings. Immutable.
 *
 * @param last the argument that was given last, which links to the earlier ones
 * @param body the body, if any
 * @param contentType the chosen media type of the body
 * @param example whether unset required inputs are filled with examples
 */
@Internal
public record Inputs(
        @Nullable Argument last,
        @Nullable Object body,
        @Nullable MediaType contentType,
        boolean example) {
    public static final Inputs NONE = new Inputs(null, null, null, false);

    /** A link of a list, so that adding one copies nothing. */
    public record Argument(
            String name, @Nullable Object value, @Nullable Argument earlier) {
        @Override
        public String toString() {
            return name;
        }
    }

    public Inputs with(String name, @Nullable Object value) {
        return new Inputs(new Argument(requireNonNull(name, "name"), value, last), body, contentType, example);
    }

    /** The parameters that have an argument, even a null one. */
    public Set<Parameter> given(Plan plan) {
        return Stream.iterate(last, Objects::nonNull, Argument::earlier)
                .flatMap(argument -> plan.parameters(argument.name()).stream())
                .collect(Collectors.toSet());
    }

    public Inputs withBody(@Nullable Object value) {
        return new Inputs(last, value, contentType, example);
    }

    public Inputs withContentType(MediaType type) {
        return new Inputs(last, body, type, example);
    }

    public Inputs withExample() {
        return new Inputs(last, body, contentType, true);
    }

    @Override
    public String toString() {
        return "Inputs";
    }
}
