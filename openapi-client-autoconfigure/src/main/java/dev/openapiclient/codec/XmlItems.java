package dev.openapiclient.codec;

import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Json;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.w3c.dom.Attr;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.Text;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** Reads nodes in their order as the items of a list. */
final class XmlItems {
    private final List<Node> attributes;
    /** Each is one element, or adjacent texts. */
    private final Deque<List<Node>> runs;

    private final Schema schema;
    private final String name;
    private final ArrayNode items = Json.NODES.arrayNode();

    /** @param name the name that an item has unless its schema gives another */
    XmlItems(List<Node> nodes, Schema schema, String name) {
        this.attributes = nodes.stream().filter(Attr.class::isInstance).toList();
        this.runs = new ArrayDeque<>(runs(nodes));
        this.schema = schema;
        this.name = name;
    }

    static List<List<Node>> runs(List<Node> nodes) {
        List<List<Node>> runs = new ArrayList<>();
        for (Node node : nodes) {
            if (node instanceof Text && !runs.isEmpty() && continues(runs.get(runs.size() - 1), node)) {
                runs.get(runs.size() - 1).add(node);
            } else if (!(node instanceof Attr)) {
                runs.add(new ArrayList<>(List.of(node)));
            }
        }
        return runs;
    }

    ArrayNode list() {
        for (JsonNode item = next(); !item.isMissingNode(); item = next()) {
            items.add(item);
        }
        return items;
    }

    private JsonNode next() {
        boolean placed = items.size() < XmlNode.positions(schema);
        Schema item = schema.item(items.size());
        XmlNode node = XmlNode.of(item, name);
        if ((placed || items.isEmpty()) && node.is("attribute")) {
            return attributes.stream()
                    .filter(node::mayDescribe)
                    .findFirst()
                    .map(attribute -> XmlValues.of(attribute, item, name))
                    .orElse(runs.isEmpty() ? Json.MISSING : Json.NODES.nullNode());
        }
        if (placed && node.isText() && !runs.isEmpty()) {
            // Empty text leaves no node behind, and still has its place.
            return XmlValues.scalar(isText(runs.getFirst()) ? XmlValues.text(runs.removeFirst()) : "", item);
        }
        while (!runs.isEmpty() && isText(runs.getFirst())) {
            String text = XmlValues.text(runs.removeFirst());
            Schema textual = item.variants().stream()
                    .filter(variant -> XmlNode.of(variant, name).isText())
                    .findFirst()
                    .orElse(null);
            if (!text.isBlank()) {
                if (textual == null) {
                    throw new IllegalArgumentException("text stands where the list '" + name + "' has an element");
                }
                return XmlValues.scalar(text, textual);
            }
        }
        if (runs.isEmpty()) {
            return Json.MISSING;
        }
        if (node.is("none") && !XmlNode.isList(item)) {
            return XmlValues.object(group(), item);
        }
        Node element = runs.removeFirst().get(0);
        if (placed && item.keyword("xml").has("name") && !node.mayDescribe(element)) {
            throw new IllegalArgumentException("another element stands where the schema has <" + node.name() + ">");
        }
        return XmlValues.of(element, item, name);
    }

    /** The nodes of an item that is no node itself: those before a name comes again. */
    private List<Node> group() {
        List<Node> group = new ArrayList<>();
        Set<String> names = new HashSet<>();
        while (!runs.isEmpty()
                && (isText(runs.getFirst()) || names.add(runs.getFirst().get(0).getNodeName()))) {
            group.addAll(runs.removeFirst());
        }
        return group;
    }

    private static boolean isText(List<Node> run) {
        return run.get(0) instanceof Text;
    }

    /** Whether no element stands between the run and the text, be it one that belongs to another member. */
    private static boolean continues(List<Node> run, Node text) {
        Node last = run.get(run.size() - 1);
        Node before = text.getPreviousSibling();
        while (before != null && before != last && !(before instanceof Element)) {
            before = before.getPreviousSibling();
        }
        return before == last && last instanceof Text;
    }
}
