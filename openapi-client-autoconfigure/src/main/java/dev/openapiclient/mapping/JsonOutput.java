package dev.openapiclient.mapping;

import dev.openapiclient.support.Json;
import dev.openapiclient.validation.Outline;
import dev.openapiclient.validation.Recording;
import java.io.ByteArrayOutputStream;
import java.util.Base64;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.SerializableString;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.POJONode;

/** Writes JSON text, with none of the application's features, and lets the quick check see each token. */
final class JsonOutput implements Output, AutoCloseable {
    private final ByteArrayOutputStream bytes = new ExactBytes();
    private final JsonGenerator out =
            Json.MAPPER.tokenStreamFactory().createGenerator(ObjectWriteContext.empty(), bytes);
    private final Recording recording = new Recording();

    /** @param outline null if nothing is checked */
    ValueMapper.Written finish(@Nullable Outline outline) {
        out.flush();
        return new ValueMapper.Written(bytes.toByteArray(), outline != null && recording.satisfies(outline));
    }

    @Override
    public void start(boolean object) {
        recording.start(object);
        if (object) {
            out.writeStartObject();
        } else {
            out.writeStartArray();
        }
    }

    @Override
    public void end(boolean object) {
        recording.end();
        if (object) {
            out.writeEndObject();
        } else {
            out.writeEndArray();
        }
    }

    @Override
    public void name(String name, @Nullable SerializableString encoded) {
        recording.name(name);
        if (encoded != null) {
            out.writeName(encoded);
        } else {
            out.writeName(name);
        }
    }

    @Override
    public void text(String text) {
        recording.text(text);
        out.writeString(text);
    }

    @Override
    public void scalar(JsonNode value) {
        if (value instanceof POJONode content) {
            if (!(content.getPojo() instanceof byte[] raw)) {
                throw new Misfit("is a file or stream, which only a binary or multipart body can carry");
            }
            text(Base64.getEncoder().encodeToString(raw));
            return;
        }
        recording.scalar(value);
        if (value.isInt() || value.isLong()) {
            out.writeNumber(value.longValue());
        } else if (value.isDouble()) {
            out.writeNumber(value.doubleValue());
        } else if (value.isNumber()) {
            out.writeNumber(value.decimalValue());
        } else if (value.isString()) {
            out.writeString(value.stringValue());
        } else if (value.isBoolean()) {
            out.writeBoolean(value.booleanValue());
        } else {
            out.writeNull();
        }
    }

    @Override
    public void close() {
        out.close();
    }

    /** Jackson hands over a small body in one piece, which then needs no second copy. */
    private static final class ExactBytes extends ByteArrayOutputStream {
        ExactBytes() {
            super(0);
        }

        @Override
        public synchronized byte[] toByteArray() {
            return count == buf.length ? buf : super.toByteArray();
        }
    }
}
