package dev.openapiclient.validation;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.support.Internal;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.SerializableString;
import tools.jackson.core.util.JsonGeneratorDelegate;

/**
 * Holds a value to an outline while it is written, which spares the usual body its tree and a second pass. It gives up
 * at anything that is invalid or that it does not follow, and the value then takes the long way.
 */
@Internal
public final class CheckingGenerator extends JsonGeneratorDelegate {
    private Level level;

    /** Has no stack trace, since it is expected and caught at once. */
    public static final class Unsure extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Unsure() {
            super(null, null, false, false);
        }
    }

    /** The root, or the object or array that is open at one depth. It serves each of them in turn. */
    private static final class Level {
        final @Nullable Level outer;

        @Nullable
        Level inner;

        Outline outline;
        /** What the next value is held to. */
        Outline next;

        boolean takesNull = true;
        long seen;
        int values;

        Level(@Nullable Level outer, Outline outline) {
            this.outer = outer;
            this.outline = outline;
            this.next = outline;
        }

        Level enter(Outline container, Outline first) {
            if (inner == null) {
                inner = new Level(this, container);
            }
            inner.outline = container;
            inner.next = first;
            inner.takesNull = true;
            inner.seen = 0;
            inner.values = 0;
            return inner;
        }
    }

    public CheckingGenerator(JsonGenerator target, Outline outline) {
        super(target, false);
        this.level = new Level(null, outline);
    }

    /** Whether exactly one value was written, and seen here. */
    public boolean isComplete() {
        return level.outer == null && level.values == 1;
    }

    @Override
    public JsonGenerator writeStartObject() {
        open(true);
        return super.writeStartObject();
    }

    @Override
    public JsonGenerator writeStartObject(Object value) {
        open(true);
        return super.writeStartObject(value);
    }

    @Override
    public JsonGenerator writeStartObject(Object value, int size) {
        open(true);
        return super.writeStartObject(value, size);
    }

    @Override
    public JsonGenerator writeStartArray() {
        open(false);
        return super.writeStartArray();
    }

    @Override
    public JsonGenerator writeStartArray(Object value) {
        open(false);
        return super.writeStartArray(value);
    }

    @Override
    public JsonGenerator writeStartArray(Object value, int size) {
        open(false);
        return super.writeStartArray(value, size);
    }

    @Override
    public JsonGenerator writeEndObject() {
        close(level.seen == level.outline.required);
        return super.writeEndObject();
    }

    @Override
    public JsonGenerator writeEndArray() {
        close(level.outline.takesSize(level.values));
        return super.writeEndArray();
    }

    @Override
    public JsonGenerator writeName(String name) {
        name(name);
        return super.writeName(name);
    }

    @Override
    public JsonGenerator writeName(SerializableString name) {
        name(name.getValue());
        return super.writeName(name);
    }

    @Override
    public JsonGenerator writePropertyId(long id) {
        return writeName(Long.toString(id));
    }

    @Override
    public JsonGenerator writeString(@Nullable String text) {
        require(text != null && next().accepts(text));
        return super.writeString(text);
    }

    @Override
    public JsonGenerator writeString(SerializableString text) {
        require(next().accepts(text.getValue()));
        return super.writeString(text);
    }

    @Override
    public JsonGenerator writeString(char[] text, int offset, int length) {
        return writeString(new String(text, offset, length));
    }

    @Override
    public JsonGenerator writeNumber(int number) {
        return writeNumber((long) number);
    }

    @Override
    public JsonGenerator writeNumber(long number) {
        require(next().accepts(number));
        return super.writeNumber(number);
    }

    @Override
    public JsonGenerator writeNumber(double number) {
        require(Double.isFinite(number) && next().accepts(BigDecimal.valueOf(number)));
        return super.writeNumber(number);
    }

    @Override
    public JsonGenerator writeNumber(@Nullable BigDecimal number) {
        require(number != null && next().accepts(number));
        return super.writeNumber(number);
    }

    @Override
    public JsonGenerator writeBoolean(boolean flag) {
        require(next().accepts(flag));
        return super.writeBoolean(flag);
    }

    @Override
    public JsonGenerator writeNull() {
        // Any other null of a class is left out, which the long way does.
        require(level.takesNull && next().acceptsNull());
        return super.writeNull();
    }

    @Override
    public JsonGenerator writeEmbeddedObject(Object content) {
        throw new Unsure();
    }

    private Outline next() {
        level.values++;
        return level.next;
    }

    private void name(String name) {
        Outline.Member member = level.outline.member(name);
        level.next = member.outline();
        level.takesNull = member.declared;
        level.seen |= member.bit;
    }

    private void open(boolean object) {
        Outline outline = next();
        require(object ? outline.takesObjects : outline.takesArrays);
        level = level.enter(outline, object ? outline : outline.items());
    }

    private void close(boolean complete) {
        // A value that was written by a method that is not overridden here shows as a difference in the counts.
        require(complete && level.values == delegate.streamWriteContext().getEntryCount());
        level = requireNonNull(level.outer);
    }

    private static void require(boolean holds) {
        if (!holds) {
            throw new Unsure();
        }
    }
}
