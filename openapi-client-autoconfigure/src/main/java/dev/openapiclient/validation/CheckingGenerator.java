package dev.openapiclient.validation;

import dev.openapiclient.support.Internal;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.SerializableString;
import tools.jackson.core.util.JsonGeneratorDelegate;

/**
 * Notes a value down while it is written and then holds it to an outline, which spares the usual body its tree. It
 * gives up at anything that it does not follow, and the value then takes the long way.
 */
@Internal
public final class CheckingGenerator extends JsonGeneratorDelegate {
    private final Outline outline;
    private final Recording recording = new Recording();

    /** Has no stack trace, since it is expected and caught at once. */
    public static final class Unsure extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Unsure() {
            super(null, null, false, false);
        }
    }

    public CheckingGenerator(JsonGenerator target, Outline outline) {
        super(target, false);
        this.outline = outline;
    }

    /** Whether exactly one value was written, and it is surely valid. */
    public boolean isComplete() {
        Piece value = recording.value();
        return value != null && outline.surelyAccepts(value);
    }

    @Override
    public JsonGenerator writeStartObject() {
        recording.open(Piece.OBJECT);
        return super.writeStartObject();
    }

    @Override
    public JsonGenerator writeStartObject(Object value) {
        recording.open(Piece.OBJECT);
        return super.writeStartObject(value);
    }

    @Override
    public JsonGenerator writeStartObject(Object value, int size) {
        recording.open(Piece.OBJECT);
        return super.writeStartObject(value, size);
    }

    @Override
    public JsonGenerator writeEndObject() {
        endContainer();
        return super.writeEndObject();
    }

    @Override
    public JsonGenerator writeStartArray() {
        recording.open(Piece.ARRAY);
        return super.writeStartArray();
    }

    @Override
    public JsonGenerator writeStartArray(Object value) {
        recording.open(Piece.ARRAY);
        return super.writeStartArray(value);
    }

    @Override
    public JsonGenerator writeStartArray(Object value, int size) {
        recording.open(Piece.ARRAY);
        return super.writeStartArray(value, size);
    }

    @Override
    public JsonGenerator writeEndArray() {
        endContainer();
        return super.writeEndArray();
    }

    @Override
    public JsonGenerator writeName(String name) {
        recording.name(name);
        return super.writeName(name);
    }

    @Override
    public JsonGenerator writeName(SerializableString name) {
        recording.name(name.getValue());
        return super.writeName(name);
    }

    @Override
    public JsonGenerator writePropertyId(long id) {
        return writeName(Long.toString(id));
    }

    @Override
    public JsonGenerator writeString(@Nullable String text) {
        add(Piece.STRING, text);
        return super.writeString(text);
    }

    @Override
    public JsonGenerator writeString(SerializableString text) {
        add(Piece.STRING, text.getValue());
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
        add(Piece.INTEGER, number);
        return super.writeNumber(number);
    }

    @Override
    public JsonGenerator writeNumber(double number) {
        add(Piece.DECIMAL, Double.isFinite(number) ? number : null);
        return super.writeNumber(number);
    }

    @Override
    public JsonGenerator writeNumber(@Nullable BigDecimal number) {
        add(Piece.DECIMAL, number);
        return super.writeNumber(number);
    }

    @Override
    public JsonGenerator writeNumber(@Nullable BigInteger number) {
        add(Piece.DECIMAL, number == null ? null : new BigDecimal(number));
        return super.writeNumber(number);
    }

    @Override
    public JsonGenerator writeBoolean(boolean flag) {
        add(Piece.BOOLEAN, flag);
        return super.writeBoolean(flag);
    }

    @Override
    public JsonGenerator writeNull() {
        // A null of a class may have to be left out, which the long way does.
        add(Piece.NULL, delegate.streamWriteContext().inObject() ? null : "");
        return super.writeNull();
    }

    @Override
    public JsonGenerator writeEmbeddedObject(Object content) {
        throw new Unsure();
    }

    private void add(int kind, @Nullable Object value) {
        if (value == null) {
            throw new Unsure();
        }
        recording.add(kind, value);
    }

    private void endContainer() {
        // A value that was written by a method that is not overridden here shows as a difference in the counts.
        if (recording.close().size() != delegate.streamWriteContext().getEntryCount()) {
            throw new Unsure();
        }
    }
}
