package dev.openapiclient.mapping;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.SerializableString;
import tools.jackson.databind.JsonNode;

/** Takes JSON that is final, token by token. */
interface Output {
    void start(boolean object);

    void end(boolean object);

    /** @param encoded the same name, if it is at hand in a form that is quicker to write */
    void name(String name, @Nullable SerializableString encoded);

    void text(String text);

    /** A string, number, boolean or null, or a POJO node that holds content such as a file. */
    void scalar(JsonNode value);
}
