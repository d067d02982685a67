package dev.openapiclient.codec;

import static javax.xml.XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI;
import static javax.xml.XMLConstants.XMLNS_ATTRIBUTE_NS_URI;

import dev.openapiclient.schema.Coercion;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.w3c.dom.CDATASection;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.Text;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.ObjectNode;

/** Turns parsed XML into the values that its schema describes. What the schema does not know is kept, as text. */
final class XmlValues {
    private XmlValues() {}

    static JsonNode ofRoot(Element root, Schema schema) {
        // A schema that is no node may describe the root element as its one member.
        boolean above = !XmlNode.isList(schema)
                && XmlNode.of(schema, "").is("none")
                && XmlMember.nodes(schema, "", 0).anyMatch(node -> node.mayDescribe(root));
        return above ? object(new ArrayList<>(List.of(root)), schema) : of(root, schema, "");
    }

    /** @param name the name that the node has unless its schema gives another */
    static JsonNode of(Node node, Schema declared, String name) {
        if (!(node instanceof Element element)) {
            return scalar(node.getNodeValue(), declared);
        }
        String nil =
                element.getAttributeNS(W3C_XML_SCHEMA_INSTANCE_NS_URI, "nil").strip();
        if (nil.equals("true") || nil.equals("1")) {
            return Json.NODES.nullNode();
        }
        List<Node> children = children(element);
        Schema schema = chosen(element, children, declared, name);
        if (XmlNode.isList(schema)) {
            return new XmlItems(children, schema, XmlNode.of(schema, name).name()).list();
        }
        Set<String> types = schema.types();
        boolean plain = (types.isEmpty() || types.contains("object"))
                ? !schema.is("object") && children.stream().allMatch(each -> each instanceof Text || isMarkup(each))
                : !types.contains("array") || children.stream().noneMatch(Element.class::isInstance);
        return plain ? scalar(element.getTextContent(), schema) : object(children, schema);
    }

    static JsonNode scalar(String text, Schema schema) {
        Set<String> types = schema.types();
        boolean textual = types.isEmpty() || types.contains("string");
        String meant = textual ? text : text.strip();
        if (!textual && meant.isEmpty()) {
            // Servers write <Size/> for a number that they do not have.
            return Json.NODES.nullNode();
        }
        // XML Schema 2, 3.2.2.1.
        return schema.is("boolean") && (meant.equals("1") || meant.equals("0"))
                ? BooleanNode.valueOf(meant.equals("1"))
                : Coercion.textual(Json.NODES.stringNode(meant), schema);
    }

    /** The text of adjacent nodes. The indentation around a CDATA section is none of it. */
    static String text(List<Node> run) {
        boolean sections = run.stream().anyMatch(CDATASection.class::isInstance)
                && run.stream()
                        .allMatch(each -> each instanceof CDATASection
                                || each.getNodeValue().isBlank());
        return run.stream()
                .filter(each -> !sections
                        || each instanceof CDATASection
                        || (each != run.get(0) && each != run.get(run.size() - 1)))
                .map(Node::getNodeValue)
                .collect(Collectors.joining());
    }

    /** The object of these attributes, elements and texts. The list is used up. */
    static ObjectNode object(List<Node> nodes, Schema schema) {
        boolean elements = nodes.stream().anyMatch(Element.class::isInstance);
        List<XmlMember> members = XmlMember.of(schema);
        List<XmlMember> texts = members.stream()
                .flatMap(XmlMember::leaves)
                .filter(member -> member.node.isText())
                .toList();
        if (texts.size() > 1) {
            shareText(texts, nodes);
        }
        XmlMember.share(members, nodes);
        List<Node> text = nodes.stream().filter(Text.class::isInstance).toList();
        boolean indentation = text(text).isBlank() && elements;
        if (texts.size() == 1 && !indentation) {
            texts.get(0).found.addAll(text);
        }
        ObjectNode object = declared(members, schema);
        undeclared(object, nodes, members, schema);
        if (texts.isEmpty() && !text(text).isBlank()) {
            String name = object.has("value") ? "#text" : "value";
            object.set(name, scalar(text(text), schema.property(name)));
        }
        return object;
    }

    /** Attributes that are about the XML, and not about the data. */
    static boolean isMarkup(Node node) {
        return node.getNodeType() == Node.ATTRIBUTE_NODE
                && String.valueOf(node.getNamespaceURI()).startsWith("http://www.w3.org/200");
    }

    private static ObjectNode declared(List<XmlMember> members, Schema schema) {
        ObjectNode object = Json.NODES.objectNode();
        for (XmlMember member : members) {
            JsonNode value = value(member, schema.required().contains(member.name));
            if (!value.isMissingNode()) {
                object.set(member.name, value);
            }
        }
        return object;
    }

    private static JsonNode value(XmlMember member, boolean required) {
        Schema schema = member.schema;
        if (member.node.isText()) {
            JsonNode value = scalar(text(member.found), schema);
            return value.isNull() ? Json.MISSING : value;
        }
        if (member.node.is("none")) {
            boolean there = required || member.leaves().anyMatch(leaf -> !leaf.found.isEmpty());
            return !there
                    ? Json.MISSING
                    : XmlNode.isList(schema)
                            ? new XmlItems(member.found, schema, member.name).list()
                            : declared(member.inner, schema);
        }
        if (member.found.isEmpty()) {
            // OpenAPI 3.2 writes a null attribute by leaving it out.
            boolean omitted =
                    Json.text(schema.keyword("xml").path("nodeType"), "").equals("attribute")
                            && Json.texts(schema.keyword("type")).contains("null");
            return omitted ? Json.NODES.nullNode() : Json.MISSING;
        }
        // An element that stands more often than its schema says gives a list, so that none is lost.
        List<JsonNode> values =
                member.found.stream().map(node -> of(node, schema, member.name)).toList();
        return values.size() == 1 ? values.get(0) : Json.NODES.arrayNode().addAll(values);
    }

    /** Each has its local name, unless that belongs to a member or to a node of another namespace. */
    private static void undeclared(ObjectNode object, List<Node> nodes, List<XmlMember> members, Schema schema) {
        Set<String> filled = Set.copyOf(object.propertyNames());
        Map<String, String> namespaces = new HashMap<>();
        for (Node node : nodes) {
            if (node instanceof Text || isMarkup(node)) {
                continue;
            }
            String local = node.getLocalName();
            String namespace = Objects.toString(node.getNamespaceURI(), "");
            boolean taken = filled.contains(local)
                    || !namespaces.computeIfAbsent(local, first -> namespace).equals(namespace)
                    || members.stream().anyMatch(member -> member.name.equals(local) && member.node.hasNameOf(node));
            String name =
                    !taken ? local : node.getPrefix() != null ? node.getNodeName() : "{" + namespace + "}" + local;
            XmlReader.add(object, name, of(node, schema.property(name), name));
        }
    }

    /** Several members that are text get the runs of text between the elements, in order. */
    private static void shareText(List<XmlMember> members, List<Node> nodes) {
        List<List<Node>> runs = XmlItems.runs(nodes).stream()
                .filter(run -> run.get(0) instanceof Text && !text(run).isBlank())
                .toList();
        if (!runs.isEmpty() && runs.size() != members.size()) {
            throw new IllegalArgumentException("an element has " + runs.size() + " pieces of text for the members "
                    + members.stream().map(member -> member.name).toList());
        }
        for (int i = 0; i < runs.size(); i++) {
            members.get(i).found.addAll(runs.get(i));
        }
    }

    /** The branch that the discriminator names, or else the only one that the element's name and children fit best. */
    private static Schema chosen(Element element, List<Node> children, Schema schema, String name) {
        String property = Json.text(schema.keyword("discriminator").path("propertyName"));
        if (property != null) {
            XmlNode wanted = XmlNode.of(schema.property(property), property);
            for (Node child : children) {
                if (wanted.mayDescribe(child)) {
                    return schema.choose(Json.NODES
                            .objectNode()
                            .put(property, child.getTextContent().strip()));
                }
            }
        }
        if (schema.alternatives().isEmpty()) {
            return schema;
        }
        Map<Integer, List<Schema>> byFit = schema.variants().stream()
                .filter(variant -> variant.alternatives().isEmpty())
                .collect(Collectors.groupingBy(variant -> fit(element, children, variant, name)));
        List<Schema> best = byFit.entrySet().stream()
                .max(Map.Entry.comparingByKey(Comparator.naturalOrder()))
                .map(Map.Entry::getValue)
                .orElse(List.of());
        return best.size() == 1 ? best.get(0) : schema;
    }

    private static int fit(Element element, List<Node> children, Schema variant, String name) {
        List<Node> left = new ArrayList<>(children);
        XmlMember.share(XmlMember.of(variant), left);
        boolean named = XmlNode.of(variant, name).mayDescribe(element)
                || XmlNode.componentName(variant, "").equals(element.getLocalName());
        return (named ? children.size() + 1 : 0) + children.size() - left.size();
    }

    /** The attributes, then the child elements and texts in their order. */
    private static List<Node> children(Element element) {
        List<Node> children = new ArrayList<>();
        for (int i = 0; i < element.getAttributes().getLength(); i++) {
            Node attribute = element.getAttributes().item(i);
            if (!XMLNS_ATTRIBUTE_NS_URI.equals(attribute.getNamespaceURI())) {
                children.add(attribute);
            }
        }
        for (Node child = element.getFirstChild(); child != null; child = child.getNextSibling()) {
            if (child instanceof Element || child instanceof Text) {
                children.add(child);
            }
        }
        return children;
    }
}
