package dev.openapiclient.codec;

import dev.openapiclient.schema.Coercion;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads XML as the tree that its schema describes. It takes no DOCTYPE, and so no entity of any kind. */
@Internal
public final class XmlReader {
    private static final DocumentBuilderFactory FACTORY = factory();

    private XmlReader() {}

    static JsonNode read(byte[] body, @Nullable Charset charset, Schema schema) {
        return Coercion.textual(value(parse(body, charset).getDocumentElement(), schema), schema);
    }

    /** @throws IllegalArgumentException if the body is malformed or has a DOCTYPE */
    public static org.w3c.dom.Document parse(byte[] body, @Nullable Charset charset) {
        InputSource source = new InputSource(new ByteArrayInputStream(body));
        source.setEncoding(charset == null ? null : charset.name());
        try {
            DocumentBuilder builder;
            synchronized (FACTORY) {
                builder = FACTORY.newDocumentBuilder();
            }
            builder.setErrorHandler(new DefaultHandler());
            return builder.parse(source);
        } catch (SAXParseException malformed) {
            throw new IllegalArgumentException(
                    String.valueOf(malformed.getMessage()).contains("DOCTYPE")
                            ? "it has a DOCTYPE, which is never read"
                            : "it is not valid XML at line " + malformed.getLineNumber() + ", column "
                                    + malformed.getColumnNumber());
        } catch (SAXException | IOException | ParserConfigurationException unreadable) {
            throw new IllegalArgumentException("it is not valid XML", unreadable);
        }
    }

    /** Adds a member. A repeated name makes a list. */
    static void add(ObjectNode object, String name, JsonNode value) {
        JsonNode present = object.get(name);
        object.set(
                name,
                present == null
                        ? value
                        : (present instanceof ArrayNode list
                                        ? list
                                        : Json.NODES.arrayNode().add(present))
                                .add(value));
    }

    private static JsonNode value(Element element, Schema schema) {
        if (element.getAttributeNS(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI, "nil")
                .equals("true")) {
            return Json.NODES.nullNode();
        }
        List<Node> children = children(element);
        if (schema.is("array")) {
            return items(children.stream().filter(Element.class::isInstance).toList(), schema);
        }
        boolean scalar = !schema.types().isEmpty() && !schema.types().contains("object");
        if (scalar || (children.isEmpty() && !schema.is("object"))) {
            return Json.NODES.stringNode(
                    scalar && !schema.types().contains("string")
                            ? element.getTextContent().strip()
                            : element.getTextContent());
        }
        ObjectNode object = members(element, children, schema);
        children.forEach(
                child -> add(object, child.getLocalName(), value(child, schema.property(child.getLocalName()))));
        if (object.size() == children.size()
                && children.stream().noneMatch(Element.class::isInstance)
                && !ownText(element).isBlank()) {
            object.put("value", ownText(element));
        }
        return object;
    }

    private static JsonNode value(Node node, Schema schema) {
        return node instanceof Element element ? value(element, schema) : Json.NODES.stringNode(node.getNodeValue());
    }

    /** The declared members. Their nodes are taken out of the list. */
    private static ObjectNode members(Element element, List<Node> children, Schema schema) {
        ObjectNode object = Json.NODES.objectNode();
        for (String name : schema.memberNames()) {
            Schema member = schema.property(name);
            XmlNode node = XmlNode.of(member, name);
            boolean repeated = node.is("none") && member.is("array");
            String wanted = (repeated ? XmlNode.of(member.items(), name) : node).localName();
            Predicate<Node> named =
                    child -> child.getLocalName().equals(wanted) && (child instanceof Element) != node.is("attribute");
            List<Node> found = children.stream().filter(named).toList();
            children.removeIf(named);
            if (node.isText()) {
                object.put(name, ownText(element));
            } else if (!found.isEmpty()) {
                object.set(name, repeated ? items(found, member) : value(found.get(0), member));
            }
        }
        return object;
    }

    private static JsonNode items(List<Node> nodes, Schema list) {
        return Json.NODES
                .arrayNode()
                .addAll(nodes.stream().map(node -> value(node, list.items())).toList());
    }

    /** The attributes and the child elements. */
    private static List<Node> children(Element element) {
        List<Node> children = new ArrayList<>();
        for (int i = 0; i < element.getAttributes().getLength(); i++) {
            Node attribute = element.getAttributes().item(i);
            if (!String.valueOf(attribute.getNamespaceURI()).startsWith("http://www.w3.org/200")) {
                children.add(attribute);
            }
        }
        for (Node child = element.getFirstChild(); child != null; child = child.getNextSibling()) {
            if (child instanceof Element) {
                children.add(child);
            }
        }
        return children;
    }

    private static String ownText(Element element) {
        StringBuilder text = new StringBuilder();
        for (Node child = element.getFirstChild(); child != null; child = child.getNextSibling()) {
            if (child instanceof org.w3c.dom.Text) {
                text.append(child.getNodeValue());
            }
        }
        return text.toString();
    }

    private static DocumentBuilderFactory factory() {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            factory.setAttribute("jdk.xml.maxElementDepth", "300");
            // The first builder reads the JDK's configuration files, which an event loop must not.
            factory.newDocumentBuilder();
            return factory;
        } catch (ParserConfigurationException unsupported) {
            throw new IllegalStateException(unsupported);
        }
    }
}
