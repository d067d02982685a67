package dev.openapiclient.schema;

import dev.openapiclient.error.Violation;
import dev.openapiclient.support.Internal;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** Judges the values of one schema that travel one way. The package {@code validation} implements it. */
@Internal
public interface Judge {
    /** Everything that is wrong with the value. */
    List<Violation> violations(JsonNode value, String location);

    /** Makes the judges of one document. */
    interface Factory {
        Judge of(Schema schema, Direction direction);
    }
}
