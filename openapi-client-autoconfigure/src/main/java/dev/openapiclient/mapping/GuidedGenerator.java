package dev.openapiclient.mapping;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.openapiclient.support.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.springframework.util.FileCopyUtils;
import tools.jackson.core.Base64Variant;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.SerializableString;
import tools.jackson.core.StreamWriteCapability;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.core.TreeNode;
import tools.jackson.core.Version;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.util.JacksonFeatureSet;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BigIntegerNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.DoubleNode;
import tools.jackson.databind.node.FloatNode;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.LongNode;

/** What Jackson's serializers write to. It hands every token to a {@link Writing}, so none can pass the schema by. */
final class GuidedGenerator extends JsonGenerator {
    private static final JacksonFeatureSet<StreamWriteCapability> CAPABILITIES = JacksonFeatureSet.fromDefaults(
                    StreamWriteCapability.values())
            .with(StreamWriteCapability.CAN_WRITE_FORMATTED_NUMBERS);

    final Writing writing;

    GuidedGenerator(Writing writing) {
        this.writing = writing;
    }

    @Override
    public JsonGenerator writeStartObject() {
        writing.startObject(null);
        return this;
    }

    @Override
    public JsonGenerator writeStartObject(@Nullable Object source) {
        writing.startObject(source);
        return this;
    }

    @Override
    public JsonGenerator writeStartObject(@Nullable Object source, int size) {
        return writeStartObject(source);
    }

    @Override
    public JsonGenerator writeEndObject() {
        writing.end();
        return this;
    }

    @Override
    public JsonGenerator writeStartArray() {
        return writeStartArray(null);
    }

    @Override
    public JsonGenerator writeStartArray(@Nullable Object source) {
        writing.startArray(source);
        return this;
    }

    @Override
    public JsonGenerator writeStartArray(@Nullable Object source, int size) {
        return writeStartArray(source);
    }

    @Override
    public JsonGenerator writeEndArray() {
        writing.end();
        return this;
    }

    @Override
    public JsonGenerator writeName(String name) {
        writing.name(name);
        return this;
    }

    @Override
    public JsonGenerator writeName(SerializableString name) {
        return writeName(name.getValue());
    }

    @Override
    public JsonGenerator writePropertyId(long id) {
        return writeName(Long.toString(id));
    }

    @Override
    public JsonGenerator writeString(@Nullable String text) {
        if (text == null) {
            return writeNull();
        }
        writing.text(text);
        return this;
    }

    @Override
    public JsonGenerator writeString(SerializableString text) {
        return writeString(text.getValue());
    }

    @Override
    public JsonGenerator writeString(char[] text, int offset, int length) {
        return writeString(new String(text, offset, length));
    }

    @Override
    public JsonGenerator writeString(Reader text, int length) {
        try {
            String all = FileCopyUtils.copyToString(text);
            return writeString(length < 0 ? all : all.substring(0, length));
        } catch (IOException failure) {
            throw JacksonIOException.construct(failure);
        }
    }

    @Override
    public JsonGenerator writeUTF8String(byte[] text, int offset, int length) {
        return writeString(new String(text, offset, length, UTF_8));
    }

    @Override
    public JsonGenerator writeRawUTF8String(byte[] text, int offset, int length) {
        return writeRawValue('"' + new String(text, offset, length, UTF_8) + '"');
    }

    @Override
    public JsonGenerator writeRawValue(String json) {
        writing.tree(Json.MAPPER.readTree(json));
        return this;
    }

    @Override
    public JsonGenerator writeRawValue(String json, int offset, int length) {
        return writeRawValue(json.substring(offset, offset + length));
    }

    @Override
    public JsonGenerator writeRawValue(char[] json, int offset, int length) {
        return writeRawValue(new String(json, offset, length));
    }

    @Override
    public JsonGenerator writeRaw(String text) {
        throw new Misfit("has a serializer that writes raw text, which cannot be held to a schema; use writeRawValue");
    }

    @Override
    public JsonGenerator writeRaw(String text, int offset, int length) {
        return writeRaw(text);
    }

    @Override
    public JsonGenerator writeRaw(char[] text, int offset, int length) {
        return writeRaw("");
    }

    @Override
    public JsonGenerator writeRaw(char text) {
        return writeRaw("");
    }

    @Override
    public JsonGenerator writeBinary(Base64Variant variant, byte[] bytes, int offset, int length) {
        writing.bytes(Arrays.copyOfRange(bytes, offset, offset + length));
        return this;
    }

    @Override
    public int writeBinary(Base64Variant variant, InputStream stream, int length) {
        try {
            byte[] bytes = length < 0 ? stream.readAllBytes() : stream.readNBytes(length);
            writing.bytes(bytes);
            return bytes.length;
        } catch (IOException failure) {
            throw JacksonIOException.construct(failure);
        }
    }

    @Override
    public JsonGenerator writeNumber(short number) {
        return number(IntNode.valueOf(number));
    }

    @Override
    public JsonGenerator writeNumber(int number) {
        return number(IntNode.valueOf(number));
    }

    @Override
    public JsonGenerator writeNumber(long number) {
        return number(LongNode.valueOf(number));
    }

    @Override
    public JsonGenerator writeNumber(double number) {
        return number(DoubleNode.valueOf(number));
    }

    @Override
    public JsonGenerator writeNumber(float number) {
        return number(FloatNode.valueOf(number));
    }

    @Override
    public JsonGenerator writeNumber(@Nullable BigInteger number) {
        return number == null ? writeNull() : number(BigIntegerNode.valueOf(number));
    }

    @Override
    public JsonGenerator writeNumber(@Nullable BigDecimal number) {
        return number == null ? writeNull() : number(DecimalNode.valueOf(number));
    }

    @Override
    public JsonGenerator writeNumber(@Nullable String number) {
        return number == null ? writeNull() : writeRawValue(number);
    }

    @Override
    public JsonGenerator writeBoolean(boolean flag) {
        writing.scalar(BooleanNode.valueOf(flag));
        return this;
    }

    @Override
    public JsonGenerator writeNull() {
        writing.nothing();
        return this;
    }

    @Override
    public JsonGenerator writePOJO(@Nullable Object value) {
        if (value == null) {
            return writeNull();
        }
        writing.value(value);
        return this;
    }

    @Override
    public JsonGenerator writeTree(@Nullable TreeNode tree) {
        return writePOJO(tree);
    }

    @Override
    public JsonGenerator writeEmbeddedObject(@Nullable Object content) {
        if (content == null || content instanceof byte[]) {
            return writePOJO(content);
        }
        writing.scalar(Json.NODES.pojoNode(content));
        return this;
    }

    @Override
    public TokenStreamContext streamWriteContext() {
        return writing.frame;
    }

    @Override
    public ObjectWriteContext objectWriteContext() {
        return ObjectWriteContext.empty();
    }

    @Override
    public @Nullable Object currentValue() {
        return writing.frame.currentValue();
    }

    @Override
    public void assignCurrentValue(@Nullable Object value) {
        writing.frame.assignCurrentValue(value);
    }

    @Override
    public @Nullable Object streamWriteOutputTarget() {
        return null;
    }

    @Override
    public int streamWriteOutputBuffered() {
        return -1;
    }

    @Override
    public JsonGenerator configure(StreamWriteFeature feature, boolean state) {
        return this;
    }

    @Override
    public boolean isEnabled(StreamWriteFeature feature) {
        return false;
    }

    @Override
    public int streamWriteFeatures() {
        return 0;
    }

    @Override
    public boolean has(StreamWriteCapability capability) {
        return CAPABILITIES.isEnabled(capability);
    }

    @Override
    public JacksonFeatureSet<StreamWriteCapability> streamWriteCapabilities() {
        return CAPABILITIES;
    }

    @Override
    public Version version() {
        return Version.unknownVersion();
    }

    @Override
    public boolean isClosed() {
        return false;
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}

    private JsonGenerator number(JsonNode number) {
        writing.number(number);
        return this;
    }
}
