package dev.openapiclient.document;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.io.IOException;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.BigIntegerNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.LongNode;
import tools.jackson.databind.node.ObjectNode;

/** YAML as a JSON tree, by the 1.2 core rules and with exact numbers. Merge keys are honoured. */
@Internal
public final class Yaml {
    private static final Pattern INTEGER = Pattern.compile("[-+]?[0-9]+");
    private static final Pattern DECIMAL = Pattern.compile("[-+]?(\\.[0-9]+|[0-9]+(\\.[0-9]*)?)([eE][-+]?[0-9]{1,3})?");
    private static final Pattern RADIX = Pattern.compile("0x[0-9a-fA-F]+|0o[0-7]+");
    private static final int LONGEST_NUMBER = 500;

    private final Iterator<Event> events;
    private final Limits limits;
    private final List<String> warnings = new ArrayList<>();
    private final Map<String, Anchored> anchors = new HashMap<>();
    private long nodes;
    private long characters;
    private long aliasNodes;
    private int deepest;

    /** A node that aliases may repeat, with what each repetition costs. */
    private record Anchored(JsonNode node, long nodes, long characters, int height) {}

    private Yaml(String text, Limits limits) {
        // The reader copies its window at each refill, so a small one makes a long scalar quadratic.
        LoadSettings settings = LoadSettings.builder()
                .setCodePointLimit(Integer.MAX_VALUE)
                .setBufferSize(Math.max(1024, Math.min(text.length() + 2, 1 << 18)))
                .build();
        this.events = new Parse(settings).parseReader(new WholeCharacters(text)).iterator();
        this.limits = limits;
    }

    /**
     * Reads a message body, within the default limits for documents.
     *
     * @throws IllegalArgumentException if it is not YAML
     */
    public static JsonNode read(String text) {
        try {
            return read(text, new Limits(Settings.NONE), new ArrayList<>()).deepCopy();
        } catch (Unreadable invalid) {
            throw new IllegalArgumentException("it " + invalid.getMessage(), invalid);
        } catch (ConfigurationException tooMuch) {
            throw new IllegalArgumentException(tooMuch.problem(), tooMuch);
        }
    }

    /** The first document that is not empty. An alias shares its anchor's node, so the tree must not be changed. */
    static JsonNode read(String text, Limits limits, List<String> warnings) {
        try {
            try {
                return new Yaml(text, limits).document(warnings);
            } catch (MarkedYamlEngineException maybeValid) {
                return new Yaml(YamlSpacing.mend(text), limits).document(warnings);
            }
        } catch (MarkedYamlEngineException invalid) {
            String began = invalid.getContextMark()
                    .map(mark -> " (" + invalid.getContext() + " that begins at line " + (mark.getLine() + 1) + ")")
                    .orElse("");
            throw at(invalid.getProblemMark(), invalid.getProblem() + began);
        } catch (ReaderException unprintable) {
            int index = Math.max(0, text.indexOf(unprintable.getCodePoint()));
            long line = text.substring(0, index).chars().filter(c -> c == '\n').count() + 1;
            throw Unreadable.syntax(
                    "YAML",
                    line,
                    index - text.lastIndexOf('\n', index),
                    String.format("the character U+%04X is not allowed", unprintable.getCodePoint()));
        }
    }

    private JsonNode document(List<String> allWarnings) {
        JsonNode found = Json.MISSING;
        while (events.hasNext()) {
            Event event = events.next();
            if (event instanceof NodeEvent) {
                JsonNode node = node(event, 0);
                if (!node.isNull() && !Json.isAbsent(found)) {
                    throw at(event.getStartMark(), "a second document begins here");
                }
                found = Json.isAbsent(found) ? node : found;
            }
        }
        allWarnings.addAll(warnings);
        return found;
    }

    private JsonNode node(Event event, int depth) {
        if (event instanceof AliasEvent alias) {
            return repeat(alias, depth);
        }
        long nodesBefore = nodes++;
        long charactersBefore = characters;
        int deepestBefore = deepest;
        deepest = depth;
        JsonNode node = event instanceof ScalarEvent scalar
                ? scalar(scalar)
                : event.getEventId() == Event.ID.SequenceStart ? sequence(depth + 1) : mapping(depth + 1);
        Optional<Anchor> anchor = ((NodeEvent) event).getAnchor();
        if (anchor.isPresent()) {
            anchors.put(
                    anchor.get().getValue(),
                    new Anchored(node, nodes - nodesBefore, characters - charactersBefore, deepest - depth));
        }
        deepest = Math.max(deepest, deepestBefore);
        return node;
    }

    private JsonNode repeat(AliasEvent alias, int depth) {
        Anchored anchored = anchors.get(alias.getAlias().getValue());
        if (anchored == null) {
            throw at(
                    alias.getStartMark(),
                    "the alias *" + alias.getAlias().getValue() + " has no complete anchor before it");
        }
        nodes += anchored.nodes();
        aliasNodes += anchored.nodes();
        characters += anchored.characters();
        deepest = Math.max(deepest, depth + anchored.height());
        limits.checkAliasNodes(aliasNodes);
        limits.checkSize(characters);
        limits.checkDepth(deepest);
        return anchored.node();
    }

    private JsonNode sequence(int depth) {
        limits.checkDepth(depth);
        ArrayNode array = Json.NODES.arrayNode();
        for (Event event = events.next(); event.getEventId() != Event.ID.SequenceEnd; event = events.next()) {
            array.add(node(event, depth));
        }
        return array;
    }

    private JsonNode mapping(int depth) {
        limits.checkDepth(depth);
        ObjectNode object = Json.NODES.objectNode();
        boolean merges = false;
        for (Event event = events.next(); event.getEventId() != Event.ID.MappingEnd; event = events.next()) {
            JsonNode key = node(event, depth);
            if (key.isContainer()) {
                throw at(event.getStartMark(), "a key must be plain text; put quotes around it");
            }
            JsonNode value = node(events.next(), depth);
            String name = event instanceof ScalarEvent scalar ? scalar.getValue() : key.asString();
            if (event instanceof ScalarEvent scalar && scalar.isPlain() && name.equals("<<")) {
                merges = true;
                for (JsonNode merged : value.isArray() ? value : List.of(value)) {
                    merged.forEachEntry(object::putIfAbsent);
                }
            } else if (object.replace(name, value) != null && !merges && OperationEntry.leadsToOne(name, depth)) {
                warnings.add(OperationEntry.repeated(
                        name, event.getStartMark().map(Mark::getLine).orElse(0) + 1));
            }
        }
        return object;
    }

    private JsonNode scalar(ScalarEvent scalar) {
        String text = scalar.getValue();
        characters += text.length();
        boolean typed = scalar.getTag()
                .map(tag -> tag.matches(".*:(int|float|bool|null)"))
                .orElse(scalar.isPlain());
        if (!typed) {
            return Json.NODES.stringNode(text);
        }
        return switch (text) {
            case "", "~", "null", "Null", "NULL" -> Json.NODES.nullNode();
            case "true", "True", "TRUE" -> BooleanNode.TRUE;
            case "false", "False", "FALSE" -> BooleanNode.FALSE;
            default ->
                text.charAt(0) > '9' || text.length() > LONGEST_NUMBER ? Json.NODES.stringNode(text) : number(text);
        };
    }

    private static JsonNode number(String text) {
        if (INTEGER.matcher(text).matches()) {
            return integer(new BigInteger(text));
        }
        if (RADIX.matcher(text).matches()) {
            return integer(new BigInteger(text.substring(2), text.charAt(1) == 'x' ? 16 : 8));
        }
        return DECIMAL.matcher(text).matches()
                ? DecimalNode.valueOf(new BigDecimal(text))
                : Json.NODES.stringNode(text);
    }

    private static JsonNode integer(BigInteger value) {
        return value.bitLength() < 32
                ? IntNode.valueOf(value.intValue())
                : value.bitLength() < 64 ? LongNode.valueOf(value.longValue()) : BigIntegerNode.valueOf(value);
    }

    private static Unreadable at(Optional<Mark> mark, String problem) {
        return Unreadable.syntax(
                "YAML",
                mark.map(Mark::getLine).orElse(0) + 1L,
                mark.map(Mark::getColumn).orElse(0) + 1L,
                problem);
    }

    /** The engine fails when a read fills its buffer and ends in the middle of a surrogate pair. */
    private static final class WholeCharacters extends StringReader {
        WholeCharacters(String text) {
            super(text);
        }

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            return super.read(buffer, offset, length > 1 ? length - 1 : length);
        }
    }
}
