package dev.openapiclient.mapping;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.openapiclient.schema.Coercion;
import dev.openapiclient.schema.Model;
import dev.openapiclient.schema.Tags;
import dev.openapiclient.schema.Values;
import dev.openapiclient.support.Json;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.util.MultiValueMap;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.LongNode;
import tools.jackson.databind.node.POJONode;

/**
 * The writing of one Java value as the JSON that a schema means by it, in one pass. Maps, lists and trees are walked
 * here. Classes go to the application's mapper, whose tokens come back through a {@link GuidedGenerator}.
 */
final class Writing {
    private static final int DEEPEST = 400;
    /** Whether it is a map or collection of the user's own, whose annotations say how it is written. */
    private static final ClassValue<Boolean> HAS_OWN_FORM = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return (Map.class.isAssignableFrom(type) || Collection.class.isAssignableFrom(type))
                    && !type.getName().startsWith("java.")
                    && (type.isAnnotationPresent(JsonSerialize.class)
                            || Arrays.stream(type.getMethods())
                                    .anyMatch(each -> each.isAnnotationPresent(JsonValue.class)));
        }
    };

    final Mapping mapping;
    final Options options;

    Frame frame;

    private final Output out;
    private @Nullable GuidedGenerator generator;

    Writing(Mapping mapping, Options options, Shape shape, Output out) {
        this.mapping = mapping;
        this.options = options;
        this.out = out;
        this.frame = new Frame(null, shape, options.patch());
    }

    void value(@Nullable Object value) {
        if (value instanceof String text) {
            begin();
            out.text(text);
        } else if (value instanceof Integer number) {
            number(IntNode.valueOf(number));
        } else if (value instanceof Long number) {
            number(LongNode.valueOf(number));
        } else if (value instanceof Boolean flag) {
            scalar(BooleanNode.valueOf(flag));
        } else if (value == null) {
            scalar(Json.NODES.nullNode());
        } else if (value instanceof Record || HAS_OWN_FORM.get(value.getClass())) {
            byMapper(value);
        } else if (value instanceof Map<?, ?> map) {
            map(map);
        } else if (value instanceof Collection<?> || value instanceof Object[]) {
            startArray(value);
            (value instanceof Collection<?> items ? items : Arrays.asList((Object[]) value)).forEach(this::value);
            end();
        } else {
            other(value);
        }
    }

    void startObject(@Nullable Object source) {
        Shape shape = frame.next();
        if (source instanceof Map<?, ?> || source instanceof JsonNode) {
            enter(true, shape.varies ? branchOf(source, shape) : shape, null, source);
            return;
        }
        Members members = mapping.toWrite(source, shape, options).certain();
        enter(true, members.shape, members, source);
        if (!members.tags.isEmpty()) {
            members.tags.forEach((name, tag) -> {
                Member own = members.onWire(name);
                if (own == null
                        ? !members.layout.holdsAny(source, name)
                        : own.property.getter().apply(source) == null) {
                    frame.name = name;
                    tree(tag);
                }
            });
        }
    }

    void startArray(@Nullable Object source) {
        enter(false, frame.next(), null, source);
    }

    void end() {
        out.end(frame.inObject());
        frame = requireNonNull(frame.outer);
    }

    /** A name as the mapper or a map gives it. */
    void name(String name) {
        Frame object = frame;
        if (object.members == null) {
            object.name = name;
            return;
        }
        Member member = object.members.own(name, object.getEntryCount());
        object.member = member;
        object.name = member == null ? name : member.name;
        object.holdsNumbers = member != null && member.holdsNumbers;
    }

    /** Text from the mapper, which the application may have made of a number. */
    void text(String text) {
        if (frame.holdsNumbers && !frame.next().takes("string")) {
            scalar(Coercion.scalar(Json.NODES.stringNode(text), frame.next().types, false));
        } else {
            begin();
            out.text(text);
        }
    }

    void number(JsonNode number) {
        if ((number.isDouble() || number.isFloat()) && !Double.isFinite(number.doubleValue())) {
            throw new Misfit("is NaN or infinity, which JSON does not have");
        }
        // A float widened to a double gains digits that its caller never wrote.
        JsonNode exact = number.isFloat() ? DecimalNode.valueOf(new BigDecimal(number.asString())) : number;
        Shape shape = frame.next();
        scalar(shape.numerals ? numeral(exact, shape) : exact);
    }

    /** Validation would see only a string, so a fraction for a whole format is refused here. */
    private static JsonNode numeral(JsonNode number, Shape shape) {
        if (!number.isFloatingPointNumber()
                || !shape.leaves.stream().allMatch(leaf -> leaf.format().matches("u?int\\d+"))) {
            return Json.NODES.stringNode(Coercion.text(number));
        }
        BigDecimal whole = number.decimalValue().stripTrailingZeros();
        if (whole.scale() > 0) {
            throw new Misfit("has a fraction, and the document wants a whole number");
        }
        return Json.NODES.stringNode(Coercion.text(DecimalNode.valueOf(whole)));
    }

    /** Bytes that the schema does not call base64 stay as they are. */
    void bytes(byte[] bytes) {
        Formats.Alphabet alphabet = frame.next().alphabet;
        if (alphabet == null) {
            scalar(Json.NODES.pojoNode(bytes));
        } else {
            value((alphabet == Formats.Alphabet.BASE64
                            ? Base64.getEncoder()
                            : Base64.getUrlEncoder().withoutPadding())
                    .encodeToString(bytes));
        }
    }

    /** A null from the mapper, which in a class may only mean that the member is not set. */
    void nothing() {
        if (!frame.inObject() || isMeant()) {
            scalar(frame.member != null && !frame.member.hasThreeStates ? Unset.MEMBER : Json.NODES.nullNode());
        }
    }

    /** A value that is final. */
    void scalar(JsonNode value) {
        if (value.isPojo()) {
            // The output may refuse it, and the frame is to say where.
            writeName();
            out.scalar(value);
            frame.count();
        } else {
            begin();
            out.scalar(value);
        }
    }

    void tree(JsonNode node) {
        if (node.isObject()) {
            startObject(node);
            node.forEachEntry((name, member) -> {
                frame.name = name;
                tree(member);
            });
            end();
        } else if (node.isArray()) {
            startArray(node);
            node.forEach(this::tree);
            end();
        } else if (node.isNumber()) {
            number(node);
        } else if (node.isBinary()) {
            bytes(node.binaryValue());
        } else if (node instanceof POJONode pojo) {
            value(pojo.getPojo());
        } else if (node.isMissingNode() || (node instanceof Unset && frame.patch)) {
            absent();
        } else {
            scalar(node);
        }
    }

    private void map(Map<?, ?> map) {
        startObject(map);
        boolean multiple = map instanceof MultiValueMap<?, ?>;
        map.forEach((key, member) -> {
            frame.name = key instanceof String text
                    ? text
                    : Json.text(mapping.tree(key, Shapes.shapeOf(frame.shape.schema.schemas.any()), options), "" + key);
            // Spring's forms and parts hold each value in a list, whether or not it is one.
            value(
                    multiple
                                    && member instanceof List<?> list
                                    && list.size() == 1
                                    && !frame.next().schema.is("array")
                            ? list.get(0)
                            : member);
        });
        end();
    }

    private void other(Object value) {
        if (value instanceof JsonNode node) {
            tree(node);
        } else if (value instanceof Model model) {
            tree(Values.dataOf(model));
        } else if (value instanceof BigDecimal number) {
            number(DecimalNode.valueOf(number));
        } else if (value instanceof byte[] bytes) {
            bytes(bytes);
        } else if (isAbsent(value)) {
            absent();
        } else if (value instanceof Optional<?> optional) {
            value(optional.orElseThrow());
        } else if (ThreeStates.is(value.getClass())) {
            value(ThreeStates.content(value));
        } else if (ValueMapper.isContent(value)) {
            scalar(Json.NODES.pojoNode(value));
        } else {
            JsonNode time = Times.isTime(value.getClass()) ? mapping.time(value, frame.next(), options) : null;
            time = time != null ? time : Times.iso(value);
            if (time != null) {
                scalar(time);
            } else {
                byMapper(value);
            }
        }
    }

    private void byMapper(Object value) {
        if (generator == null) {
            generator = new GuidedGenerator(this);
        }
        mapping.writer.writeValue(generator, value);
    }

    /** An object leaves the member out. An array must keep the place. */
    private void absent() {
        if (frame.inArray()) {
            scalar(Json.NODES.nullNode());
        }
    }

    private static boolean isAbsent(@Nullable Object value) {
        return value instanceof Optional<?> optional ? optional.isEmpty() : value != null && ThreeStates.isUnset(value);
    }

    private boolean isMeant() {
        Members members = frame.members;
        Member member = frame.member;
        if (members == null) {
            return !(frame.currentValue() instanceof Map<?, ?> map && isAbsent(entry(map, frame.name)));
        }
        if (members.tags.containsKey(frame.name)) {
            return false;
        }
        if (member == null && members.layout.isOpen()) {
            return true;
        }
        if (member != null && member.hasThreeStates) {
            Object states = member.property.getter().apply(frame.currentValue());
            return states != null && !ThreeStates.isUnset(states);
        }
        return !frame.patch
                && !options.omitsNulls()
                && (member != null
                        ? member.takesNull(options.direction())
                        : Member.takesNull(frame.shape, frame.name, options.direction()));
    }

    /** The branch that the tag of a map or tree names, since a format may differ between branches. */
    private Shape branchOf(Object source, Shape union) {
        Shape shape = union;
        Tags tags = shape.tags();
        for (int depth = 0; tags != null && depth < Branch.DEEPEST; depth++) {
            Object tag = source instanceof Map<?, ?> map
                    ? entry(map, tags.property())
                    : ((JsonNode) source).get(tags.property());
            Shape branch = mapping.branch(shape, tags, tag, options);
            tags = branch == shape || !branch.isUnion ? null : branch.tags();
            shape = branch;
        }
        return shape;
    }

    /** A sorted map fails when it is asked for a key of another class. */
    private static @Nullable Object entry(Map<?, ?> map, String name) {
        Object entry = !map.isEmpty() && map.keySet().iterator().next() instanceof String ? map.get(name) : null;
        return map instanceof MultiValueMap<?, ?> && entry instanceof List<?> list && list.size() == 1
                ? list.get(0)
                : entry;
    }

    private void enter(boolean object, Shape shape, @Nullable Members members, @Nullable Object source) {
        if (frame.getNestingDepth() > DEEPEST) {
            while (frame.outer != null) {
                frame = frame.outer;
            }
            throw new Misfit("holds itself, or nests deeper than " + DEEPEST + " levels");
        }
        begin();
        out.start(object);
        frame = frame.enter(object, shape, members, source);
    }

    private void begin() {
        writeName();
        frame.count();
    }

    private void writeName() {
        Frame holder = frame;
        if (holder.inObject()) {
            out.name(holder.name, holder.member == null ? null : holder.member.encoded);
        }
    }
}
