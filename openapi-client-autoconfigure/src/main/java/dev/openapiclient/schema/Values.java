package dev.openapiclient.schema;

import dev.openapiclient.support.Internal;
import java.lang.reflect.Type;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What a {@link Model} needs of the mapping between Java values and JSON. The package {@code mapping} implements it. */
@Internal
public interface Values {
    /** Irregular names for members, each mapped to the name in the document. */
    Map<String, Object> aliases();

    /**
     * What the schema means by the value; a missing node for an empty {@code Optional}.
     *
     * @throws IllegalArgumentException if JSON cannot hold it
     */
    JsonNode toTree(@Nullable Object value, Schema schema);

    /**
     * The data as the type.
     *
     * @throws IllegalArgumentException if it does not fit
     */
    @Nullable
    Object read(JsonNode data, Type type, Schema schema);

    /** The class that the user gave for a model of this schema. */
    @Nullable
    Class<?> registered(Schema schema);

    default Model model(JsonNode data, Schema schema, Direction direction) {
        return new Model(data, schema, direction, this);
    }

    /** A model's data without a copy, which the caller must leave as it is. */
    static JsonNode dataOf(Model model) {
        return model.data;
    }
}
