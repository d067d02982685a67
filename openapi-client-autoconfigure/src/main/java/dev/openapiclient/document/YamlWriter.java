package dev.openapiclient.document;

import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Percent;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.nodes.Tag;
import org.snakeyaml.engine.v2.representer.StandardRepresenter;
import org.snakeyaml.engine.v2.schema.CoreSchema;
import tools.jackson.databind.JsonNode;

/** A JSON tree as YAML. */
@Internal
public final class YamlWriter {
    private YamlWriter() {}

    public static String write(JsonNode value) {
        DumpSettings settings = DumpSettings.builder()
                .setSchema(new CoreSchema())
                .setDefaultFlowStyle(FlowStyle.BLOCK)
                .setSplitLines(false)
                .build();
        return new Dump(settings, new QuotingRepresenter(settings))
                .dumpToString(Json.MAPPER.readValue(Json.MAPPER.writeValueAsBytes(value), Object.class));
    }

    /** Quotes all text that a server might read as something else, by the rules of YAML 1.1 too. */
    private static final class QuotingRepresenter extends StandardRepresenter {
        private static final Pattern PLAIN =
                Pattern.compile("(?!(?i:y|n|yes|no|on|off|true|false|null)$)[A-Za-z][\\w.-]*");

        QuotingRepresenter(DumpSettings settings) {
            super(settings);
            representers.put(String.class, text -> {
                // The engine would join half a surrogate pair with the next character; this refuses it.
                Percent.utf8(text.toString());
                return representScalar(
                        Tag.STR,
                        text.toString(),
                        PLAIN.matcher(text.toString()).matches() ? ScalarStyle.PLAIN : ScalarStyle.DOUBLE_QUOTED);
            });
        }
    }
}
