package dev.openapiclient.codec;

import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Json;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.Text;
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
        String name = inferredName;
        JsonNode first =
                schema.parts().isEmpty() ? Json.MISSING : schema.parts().get(0);
        if (first.has("$ref") && Json.text(first.at("/xml/nodeType"), "").equals("none")) {
            // OpenAPI 3.2: the reference is no node, and the component that it leads to is one of its own name.
            xml = schema.all("xml").skip(1).findFirst().orElse(Json.MISSING);
            name = isList(schema) ? name : componentName(schema, name);
        }
        String implied = Json.isTrue(xml.path("attribute"))
                ? "attribute"
                : Json.isTrue(xml.path("x-ms-text"))
                        ? "text"
                        : isList(schema) && !Json.isTrue(xml.path("wrapped")) ? "none" : "element";
        String kind = Json.text(xml.path("nodeType"), implied);
        // The name of an array counts only for its wrapper.
        return new XmlNode(
                kind.equals("none") ? inferredName : Json.text(xml.path("name"), name),
                kind,
                Json.text(xml.path("prefix")),
                Json.text(xml.path("namespace")));
    }

    static boolean isList(Schema schema) {
        return schema.is("array") || (schema.types().isEmpty() && positions(schema) > 0);
    }

    /** How many of a list's items have a schema of their own. */
    static int positions(Schema list) {
        return list.keyword("prefixItems").size();
    }

    static String componentName(Schema schema, String otherwise) {
        return schema.parts().stream()
                .map(part -> Json.text(part.path("$ref")))
                .filter(Objects::nonNull)
                .map(reference -> reference.substring(reference.lastIndexOf('/') + 1))
                .findFirst()
                .orElse(otherwise);
    }

    boolean is(String wanted) {
        return kind.equals(wanted);
    }

    boolean isText() {
        return is("text") || is("cdata");
    }

    /** Whether the node has this kind, name and namespace. */
    boolean describes(Node node) {
        if (isText() || !hasNameOf(node)) {
            return isText() && node instanceof Text;
        }
        String actual = node.getNamespaceURI();
        if (namespace != null) {
            return namespace.equals(actual);
        }
        int colon = name.indexOf(':');
        String written = prefix != null || colon < 0 ? prefix : name.substring(0, colon);
        return Objects.equals(written, node.getPrefix());
    }

    /** As {@link #describes}, where either the document or the server has left the namespace out. */
    boolean mayDescribe(Node node) {
        return describes(node) || (hasNameOf(node) && (namespace == null || node.getNamespaceURI() == null));
    }

    boolean hasNameOf(Node node) {
        return name.substring(name.indexOf(':') + 1).equals(node.getLocalName())
                && is(node instanceof Element ? "element" : "attribute");
    }
}
