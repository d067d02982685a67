package dev.openapiclient.codec;

import dev.openapiclient.schema.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.w3c.dom.Element;
import org.w3c.dom.Node;

/** A declared member of an object, and the nodes of an element that belong to it. */
final class XmlMember {
    /** Far more than any document nests schemas that are no nodes, and an end to one that holds itself. */
    private static final int DEEPEST = 4;

    final String name;
    final Schema schema;
    final XmlNode node;
    /** For an object that is no node: its members, which stand among those of its parent. */
    final List<XmlMember> inner;

    final List<Node> found = new ArrayList<>();
    private final List<XmlNode> wanted;

    private XmlMember(String name, Schema schema, int depth) {
        this.name = name;
        this.schema = schema;
        this.node = XmlNode.of(schema, name);
        boolean flat = node.is("none") && !XmlNode.isList(schema);
        this.inner = flat && depth < DEEPEST ? of(schema, depth + 1) : List.of();
        this.wanted = flat ? List.of() : nodes(schema, name, depth).distinct().toList();
    }

    static List<XmlMember> of(Schema object) {
        return of(object, 0);
    }

    /** Gives each member its nodes, and takes them out of the list. Those that fit exactly go first. */
    static void share(List<XmlMember> members, List<Node> nodes) {
        List<XmlMember> leaves = members.stream().flatMap(XmlMember::leaves).toList();
        leaves.forEach(member -> member.take(nodes, XmlNode::describes));
        leaves.stream()
                .filter(member -> member.found.isEmpty())
                .forEach(member -> member.take(nodes, XmlNode::mayDescribe));
        leaves.stream().filter(member -> member.found.isEmpty()).forEach(member -> member.takeComponents(nodes));
    }

    /** The nodes that a value of the schema may stand in. */
    static Stream<XmlNode> nodes(Schema schema, String name, int depth) {
        return schema.variants().stream().flatMap(variant -> {
            XmlNode node = XmlNode.of(variant, name);
            if (!node.is("none") || depth >= DEEPEST) {
                return Stream.of(node);
            }
            return XmlNode.isList(variant)
                    ? IntStream.rangeClosed(0, XmlNode.positions(variant))
                            .boxed()
                            .flatMap(i -> nodes(variant.item(i), name, depth + 1))
                    : variant.memberNames().stream()
                            .flatMap(member -> nodes(variant.property(member), member, depth + 1));
        });
    }

    Stream<XmlMember> leaves() {
        return inner.isEmpty() ? Stream.of(this) : inner.stream().flatMap(XmlMember::leaves);
    }

    private static List<XmlMember> of(Schema object, int depth) {
        return object.memberNames().stream()
                .map(name -> new XmlMember(name, object.property(name), depth))
                .toList();
    }

    private void take(List<Node> nodes, BiPredicate<XmlNode, Node> fits) {
        // Text is shared out by its place, not by a name.
        if (!node.isText()) {
            nodes.removeIf(each -> wanted.stream().anyMatch(one -> fits.test(one, each)) && found.add(each));
        }
    }

    /** OpenAPI 3.2 names an element after the component that its schema refers to, and servers often do. */
    private void takeComponents(List<Node> nodes) {
        Schema single = node.is("none") ? schema.items() : schema;
        String component = single.keyword("xml").has("name") ? "" : XmlNode.componentName(single, "");
        if (single.is("object") && !node.is("attribute") && !node.isText()) {
            nodes.removeIf(each -> each instanceof Element && component.equals(each.getLocalName()) && found.add(each));
        }
    }
}
