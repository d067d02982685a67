package dev.openapiclient.codec;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.operation.Style;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Writes a tree as XML, in the shape that the schema's {@code xml} objects give it. */
@Internal
public final class XmlWriter {
    private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_.:-]*");

    private final StringBuilder out = new StringBuilder();

    private XmlWriter() {}

    /** @throws IllegalArgumentException if XML cannot hold a name or a character */
    public static String write(JsonNode value, Schema schema, Charset charset) {
        XmlWriter writer = new XmlWriter();
        writer.out
                .append("<?xml version=\"1.0\" encoding=\"")
                .append(charset.name())
                .append("\"?>");
        Schema chosen = schema.choose(value);
        // The root is named after its component, not its title.
        List<String> names = chosen.names();
        String inferred = names.stream()
                .skip(chosen.keyword("title").isMissingNode() ? 0 : 1)
                .filter(NAME.asMatchPredicate())
                .findFirst()
                .orElse("root");
        XmlNode root = XmlNode.of(chosen, inferred);
        if (root.is("none") && isOneElement(value, chosen)) {
            writer.content(value, chosen, inferred, Map.of());
        } else {
            writer.element(
                    value,
                    chosen,
                    new XmlNode(
                            Json.text(chosen.keyword("xml").path("name"), inferred),
                            "element",
                            root.prefix(),
                            root.namespace()),
                    Map.of());
        }
        return writer.out.toString();
    }

    private static boolean isOneElement(JsonNode value, Schema schema) {
        return value.isObject()
                && value.size() == 1
                && value.propertyNames().stream().allMatch(name -> XmlNode.of(schema.property(name), name)
                        .is("element"));
    }

    private void node(JsonNode value, Schema declared, String inferredName, Map<String, String> scope) {
        Schema schema = declared.choose(value);
        XmlNode node = XmlNode.of(schema, inferredName);
        if (node.is("cdata")) {
            out.append("<![CDATA[")
                    .append(checked(text(value))
                            .replace("]]>", "]]]]><![CDATA[>")
                            .replace("\r", "]]>&#13;<![CDATA["))
                    .append("]]>");
        } else if (node.is("text")) {
            out.append(escape(text(value), false));
        } else if ((node.is("none") || (value.isArray() && schema.types().isEmpty())) && !value.isNull()) {
            content(value, schema, inferredName, scope);
        } else if (!node.is("attribute") && !node.is("none")) {
            element(value, schema, node, scope);
        }
    }

    private void element(JsonNode value, Schema schema, XmlNode node, Map<String, String> outer) {
        Map<String, String> scope = new HashMap<>(outer);
        String name = qualified(node);
        out.append('<').append(name);
        declare(node.prefix(), node.namespace(), scope);
        attributes(value, schema, node.name(), scope, new HashSet<>());
        if (value.isNull()) {
            declare("xsi", javax.xml.XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI, scope);
            out.append(" xsi:nil=\"true\"/>");
        } else {
            out.append('>');
            content(value, schema, node.name(), scope);
            out.append("</").append(name).append('>');
        }
    }

    /** Those of the members or items, and of any among them that is no node itself. */
    private void attributes(JsonNode value, Schema schema, String name, Map<String, String> scope, Set<String> taken) {
        (value.isObject() ? schema.inOrder(value) : Set.<String>of())
                .forEach(key -> attribute(value.get(key), schema.property(key), key, scope, taken));
        for (int i = 0; value.isArray() && i < value.size(); i++) {
            attribute(value.get(i), schema.item(i), name, scope, taken);
        }
    }

    private void attribute(JsonNode value, Schema declared, String name, Map<String, String> scope, Set<String> taken) {
        Schema schema = declared.choose(value);
        XmlNode node = XmlNode.of(schema, name);
        if (node.is("none")) {
            attributes(value, schema, name, scope, taken);
        }
        if (!node.is("attribute") || value.isNull()) {
            return;
        }
        if (!taken.add(qualified(node))) {
            throw new IllegalArgumentException("has two values for the attribute '" + qualified(node) + "'");
        }
        if (node.prefix() != null) {
            declare(node.prefix(), node.namespace(), scope);
        }
        out.append(' ')
                .append(qualified(node))
                .append("=\"")
                .append(escape(text(value), true))
                .append('"');
    }

    private void content(JsonNode value, Schema schema, String name, Map<String, String> scope) {
        if (value.isObject()) {
            // The order of elements matters in XML, and the schema's is the only one there is.
            schema.inOrder(value).forEach(key -> node(value.get(key), schema.property(key), key, scope));
        } else if (value.isArray()) {
            for (int i = 0; i < value.size(); i++) {
                node(value.get(i), schema.item(i), name, scope);
            }
        } else {
            out.append(escape(text(value), false));
        }
    }

    private void declare(@Nullable String prefix, @Nullable String namespace, Map<String, String> scope) {
        if (namespace != null && !namespace.equals(scope.put(requireNonNullElse(prefix, ""), namespace))) {
            out.append(prefix == null ? " xmlns" : " xmlns:" + prefix)
                    .append("=\"")
                    .append(escape(namespace, true))
                    .append('"');
        }
    }

    private static String qualified(XmlNode node) {
        String name = node.prefix() == null ? node.name() : node.prefix() + ":" + node.name();
        if (!NAME.matcher(name).matches()) {
            throw new IllegalArgumentException("has the member '" + name + "', which is no XML name");
        }
        return name;
    }

    private static String text(JsonNode value) {
        return Style.text(value);
    }

    /** The text as character data, or as the value of an attribute. */
    public static String escape(String text, boolean attribute) {
        String escaped = checked(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\r", "&#13;");
        return attribute
                ? escaped.replace("\"", "&quot;")
                        .replace("'", "&#39;")
                        .replace("\n", "&#10;")
                        .replace("\t", "&#9;")
                : escaped;
    }

    private static String checked(String text) {
        if (text.chars().anyMatch(c -> (c < 0x20 && c != '\t' && c != '\n' && c != '\r') || c > 0xFFFD)) {
            throw new IllegalArgumentException("has a control character, which XML cannot hold");
        }
        return text;
    }
}
