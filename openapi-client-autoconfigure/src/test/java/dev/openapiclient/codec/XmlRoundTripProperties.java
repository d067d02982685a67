package dev.openapiclient.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Schemas;
import dev.openapiclient.support.Json;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** What is written by a schema is read back by it. */
class XmlRoundTripProperties {
    private static final List<String> PIECES =
            List.of("a", "1", "true", " ", "\n", "\r", "\t", "<", "&", "]]>", "'", "\"", "é", "🌲");

    /** A schema, and a maker of its values. */
    private record Shape(ObjectNode schema, Supplier<JsonNode> values) {
        Shape xml(String key, String value) {
            schema.withObjectProperty("xml").put(key, value);
            return this;
        }
    }

    private Random random = new Random(0);
    private int names;

    @Property(tries = 400, seed = "32")
    void anyValueOfAnySchemaComesBack(@ForAll Random source) {
        random = source;
        names = 0;
        Shape shape = element(3).xml("name", "root");
        try (OpenApiClient client = OpenApiClient.builder()
                .spec("{\"openapi\": \"3.2.0\", \"webhooks\": {\"a\": {}}}")
                .baseUrl("http://127.0.0.1")
                .build()) {
            Schemas schemas = client.core().catalog().schemas();
            Schema schema = schemas.of(shape.schema(), "Root");
            for (int i = 0; i < 5; i++) {
                JsonNode value = shape.values().get();
                String xml = XmlWriter.write(value, schema, UTF_8);
                assertThat(XmlReader.read(xml.getBytes(UTF_8), null, schema))
                        .as("%s by %s", xml, shape.schema())
                        .isEqualTo(value);
            }
        }
    }

    private Shape element(int depth) {
        Shape shape =
                switch (depth == 0 ? 0 : random.nextInt(5)) {
                    case 0 -> scalar();
                    case 1 -> list(element(depth - 1), 0).xml("nodeType", "element");
                    case 2 -> ordered(depth).xml("nodeType", "element");
                    default -> object(depth, true);
                };
        boolean nullable = random.nextInt(6) == 0;
        return new Shape(
                named(shape).schema(),
                () -> nullable && random.nextBoolean()
                        ? Json.NODES.nullNode()
                        : shape.values().get());
    }

    /** Some keep their member's name, some have their own, and some differ from their siblings only by namespace. */
    private Shape named(Shape shape) {
        int id = ++names;
        return switch (random.nextInt(4)) {
            case 0 -> shape.xml("name", "own" + id);
            case 1 -> shape.xml("name", "same").xml("namespace", "urn:" + id).xml("prefix", "p" + id);
            default -> shape;
        };
    }

    private Shape object(int depth, boolean isNode) {
        ObjectNode schema = typed("object");
        ObjectNode members = schema.putObject("properties");
        Map<String, Shape> shapes = new LinkedHashMap<>();
        for (int i = 1 + random.nextInt(4); i > 0; i--) {
            shapes.put(
                    "m" + ++names,
                    switch (depth == 0 ? 0 : random.nextInt(5)) {
                        case 0 -> named(scalar()).xml("nodeType", "attribute");
                        case 1 -> list(element(depth - 1), 1);
                        case 2 -> object(depth - 1, false).xml("nodeType", "none");
                        default -> element(depth - 1);
                    });
        }
        if (isNode && random.nextInt(3) == 0) {
            shapes.put("text", text());
        }
        shapes.forEach((name, shape) -> members.set(name, shape.schema()));
        return new Shape(schema, () -> {
            ObjectNode value = Json.NODES.objectNode();
            shapes.forEach((name, shape) -> {
                if (!isNode || name.equals("text") || random.nextInt(4) > 0) {
                    value.set(name, shape.values().get());
                }
            });
            return value;
        });
    }

    private Shape list(Shape item, int least) {
        return new Shape(typed("array").set("items", item.schema()), () -> {
            ArrayNode items = Json.NODES.arrayNode();
            for (int i = least + random.nextInt(3); i > 0; i--) {
                items.add(item.values().get());
            }
            return items;
        });
    }

    private Shape ordered(int depth) {
        List<Shape> places = random.nextBoolean()
                ? List.of(text(), element(depth - 1), text())
                : List.of(element(depth - 1), element(depth - 1));
        ObjectNode schema = typed("array");
        places.forEach(place -> schema.withArrayProperty("prefixItems").add(place.schema()));
        return new Shape(schema, () -> Json.NODES
                .arrayNode()
                .addAll(places.stream().map(place -> place.values().get()).toList()));
    }

    /** Text of only white space beside elements is indentation, so this has a letter. */
    private Shape text() {
        return new Shape(typed("string"), () -> Json.NODES.stringNode(anyText() + "x" + anyText()))
                .xml("nodeType", random.nextBoolean() ? "text" : "cdata");
    }

    private Shape scalar() {
        return switch (random.nextInt(4)) {
            case 0 -> new Shape(typed("integer"), () -> Json.NODES.numberNode(random.nextInt(5) - 2));
            case 1 -> new Shape(typed("number"), () -> Json.NODES.numberNode(BigDecimal.valueOf(random.nextInt(), 3)));
            case 2 -> new Shape(typed("boolean"), () -> Json.NODES.booleanNode(random.nextBoolean()));
            default -> new Shape(typed("string"), () -> Json.NODES.stringNode(anyText()));
        };
    }

    private String anyText() {
        return random.ints(random.nextInt(4), 0, PIECES.size())
                .mapToObj(PIECES::get)
                .collect(Collectors.joining());
    }

    private static ObjectNode typed(String type) {
        return Json.NODES.objectNode().put("type", type);
    }
}
