package dev.openapiclient.document;

import dev.openapiclient.support.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A JSON file after one pass over its tokens. The pass checks syntax and depth, lists the operations, and notes where
 * each path item and component lies. Those are parsed on first use: a tree of a whole file takes five times its size.
 */
final class Index {
    private static final String ANY = "x-amazon-apigateway-any-method";

    final byte[] json;
    final JsonNode root;
    /** By path. Null for a path item that must be parsed to know its operations. */
    final Map<String, @Nullable List<OperationEntry>> operations = new LinkedHashMap<>();
    /** Where operations are lost because a key stands twice. */
    final List<String> warnings = new ArrayList<>();
    /** Where operations stand under a key that is no method. */
    final List<String> strays = new ArrayList<>();

    private final Limits limits;
    private boolean plainReferences = true;
    private boolean identified;
    private boolean pointersBesideComponents;
    private boolean discriminatorValues;
    private boolean mappings;

    private Index(byte[] json, Limits limits) {
        this.json = json;
        this.limits = limits;
        try (JsonParser parser = Syntax.JSON.createParser(json)) {
            parser.nextToken();
            this.root = parser.hasToken(JsonToken.START_OBJECT) ? top(parser) : value(parser);
            if (parser.nextToken() != null) {
                throw new StreamReadException(parser, "there is more after the end of the document");
            }
        }
    }

    static Index of(byte[] json, Limits limits) {
        return new Index(json, limits);
    }

    /** Whether every reference is a pointer from the root of this file. */
    boolean isSelfContained() {
        // Under an $id, a pointer starts at that schema.
        return plainReferences && !(identified && pointersBesideComponents);
    }

    /** Whether subtypes give their own discriminator values, and no {@code mapping} anywhere says the same. */
    boolean needsMappings() {
        return discriminatorValues && !mappings;
    }

    /** A fresh tree of the whole file, which the caller may change. */
    JsonNode tree() {
        return Syntax.JSON.readTree(json);
    }

    private JsonNode top(JsonParser parser) {
        ObjectNode top = Json.NODES.objectNode();
        for (String name = parser.nextName(); name != null; name = parser.nextName()) {
            boolean object = parser.nextToken() == JsonToken.START_OBJECT;
            warnIf(top.has(name) && OperationEntry.leadsToOne(name, 1), name, parser);
            top.set(
                    name,
                    object && name.equals("paths")
                            ? lazy(parser, true)
                            : object && name.equals("components") ? components(parser) : value(parser));
        }
        return top;
    }

    private JsonNode components(JsonParser parser) {
        ObjectNode kinds = Json.NODES.objectNode();
        for (String kind = parser.nextName(); kind != null; kind = parser.nextName()) {
            kinds.set(kind, parser.nextToken() == JsonToken.START_OBJECT ? lazy(parser, false) : value(parser));
        }
        return kinds;
    }

    private JsonNode lazy(JsonParser parser, boolean paths) {
        LazyMembers members = new LazyMembers(json);
        for (String name = parser.nextName(); name != null; name = parser.nextName()) {
            JsonToken token = parser.nextToken();
            int start = (int) parser.currentTokenLocation().getByteOffset();
            if (paths && token == JsonToken.START_OBJECT && !name.startsWith("x-")) {
                warnIf(operations.containsKey(name), name, parser);
                operations.put(name, pathItem(name, parser));
            } else {
                pass(name, parser);
                parser.finishToken();
            }
            members.add(name, start, (int) parser.currentLocation().getByteOffset());
        }
        return new ObjectNode(Json.NODES, members);
    }

    private @Nullable List<OperationEntry> pathItem(String path, JsonParser parser) {
        ObjectNode item = Json.NODES.objectNode();
        boolean simple = true;
        for (String key = parser.nextName(); key != null; key = parser.nextName()) {
            boolean object = parser.nextToken() == JsonToken.START_OBJECT;
            boolean method = OperationEntry.METHODS.contains(key);
            if (object && method) {
                warnIf(item.has(key), key, parser);
                simple &= operation(parser, item.putObject(key));
            } else {
                if (object && (OperationEntry.METHODS.contains(key.toLowerCase(Locale.ROOT)) || key.equals(ANY))) {
                    strays.add("the operation '" + key + "' of the path " + path
                            + " is left out, since that is no method in lower case");
                }
                simple &= !method && !key.equals("$ref") && !key.equals("additionalOperations");
                pass(key, parser);
            }
        }
        return simple ? OperationEntry.of(path, item) : null;
    }

    private void warnIf(boolean repeated, String key, JsonParser parser) {
        if (repeated) {
            warnings.add(
                    OperationEntry.repeated(key, parser.currentTokenLocation().getLineNr()));
        }
    }

    private boolean operation(JsonParser parser, ObjectNode fields) {
        boolean simple = true;
        for (String field = parser.nextName(); field != null; field = parser.nextName()) {
            parser.nextToken();
            if (OperationEntry.FIELDS.contains(field)) {
                fields.set(field, value(parser));
            } else {
                simple &= !field.equals("$ref");
                pass(field, parser);
            }
        }
        return simple;
    }

    private JsonNode value(JsonParser parser) {
        if (parser.hasToken(JsonToken.VALUE_STRING)) {
            return Json.NODES.stringNode(parser.getString());
        }
        if (parser.currentToken() == null) {
            return Json.MISSING;
        }
        int start = (int) parser.currentTokenLocation().getByteOffset();
        pass("", parser);
        int end = Math.min(json.length, (int) parser.currentLocation().getByteOffset());
        return Syntax.JSON.readTree(json, start, end - start);
    }

    /** Moves to the last token of the current value. */
    private void pass(String name, JsonParser parser) {
        int base = parser.streamReadContext().getNestingDepth();
        int open = 0;
        boolean reference = name.equals("$ref");
        for (JsonToken token = parser.currentToken(); ; token = parser.nextToken()) {
            if (token == JsonToken.START_OBJECT || token == JsonToken.START_ARRAY) {
                limits.checkDepth(base + open++);
            } else if (token == JsonToken.END_OBJECT || token == JsonToken.END_ARRAY) {
                open--;
            } else if (reference && token == JsonToken.VALUE_STRING) {
                String target = parser.getString();
                plainReferences &= target.startsWith("#/")
                        && !target.startsWith("#/$defs/")
                        && !target.startsWith("#/properties/");
                pointersBesideComponents |= !target.startsWith("#/components/") && !target.startsWith("#/paths/");
            }
            if (open == 0) {
                return;
            }
            reference = token == JsonToken.PROPERTY_NAME && note(parser);
        }
    }

    /** Notes what the current name says of the file, and tells whether it is that of a reference. */
    private boolean note(JsonParser parser) {
        switch (parser.currentName()) {
            case "$ref" -> {
                return true;
            }
            case "x-ms-discriminator-value", "x-discriminator-value" -> discriminatorValues = true;
            case "$id" -> identified = true;
            case "$dynamicRef" -> plainReferences = false;
            case "mapping" ->
                mappings |= "discriminator"
                        .equals(parser.streamReadContext().getParent().currentName());
            default -> {}
        }
        return false;
    }
}
