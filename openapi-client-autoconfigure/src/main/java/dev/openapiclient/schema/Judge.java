package dev.openapiclient.schema;

import dev.openapiclient.error.Violation;
import dev.openapiclient.support.Internal;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Judges the values of one schema in one way. The package {@code validation} implements it. */
@Internal
public interface Judge {
    int MOST_VIOLATIONS = 100;

    /** What is wrong with the value, as {@link #capped} lists it. */
    List<Violation> violations(JsonNode value, String location);

    boolean accepts(JsonNode value);

    /** The first violations, and one that says so if there are more. */
    static List<Violation> capped(Stream<Violation> all, String location) {
        List<Violation> first = all.distinct().limit(MOST_VIOLATIONS + 1).toList();
        Violation more = new Violation(location, "", "has more violations than these " + MOST_VIOLATIONS);
        return first.size() <= MOST_VIOLATIONS
                ? first
                : Stream.concat(first.stream().limit(MOST_VIOLATIONS), Stream.of(more))
                        .toList();
    }

    /** Makes the judges of one document. */
    interface Factory {
        Judge of(Schema schema, Checking checking);
    }
}
