package dev.openapiclient.codec;

import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Json;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * What a schema's {@code xml} object says.
 *
 * @param name the local name
 * @param kind {@code element}, {@code attribute}, {@code text}, {@code cdata} or {@code none}
 */
record XmlNode(
        String name,
        String kind,
        @Nullable String prefix,
        @Nullable String namespace) {
    static XmlNode of(Schema schema, String inferredName) {
        JsonNode xml = schema.keyword("xml");
        String implied = Json.isTrue(xml.path("attribute"))
                ? "attribute"
                : schema.is("array") && !Json.isTrue(xml.path("wrapped")) ? "none" : "element";
        String kind = Json.text(xml.path("nodeType"), implied);
        // The name of an array counts only for its wrapper.
        return new XmlNode(
                kind.equals("none") ? inferredName : Json.text(xml.path("name"), inferredName),
                kind,
                Json.text(xml.path("prefix")),
                Json.text(xml.path("namespace")));
    }

    boolean is(String wanted) {
        return kind.equals(wanted);
    }

    boolean isText() {
        return is("text") || is("cdata");
    }

    String localName() {
        return name.substring(name.indexOf(':') + 1);
    }
}
