package dev.openapiclient.validation;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.JsonTokenId;
import tools.jackson.core.SerializableString;
import tools.jackson.core.TreeNode;
import tools.jackson.core.sym.PropertyNameMatcher;
import tools.jackson.core.type.ResolvedType;
import tools.jackson.core.type.TypeReference;
import tools.jackson.core.util.JsonParserDelegate;

/** Hands each token to a recording. It overrides every method that would move the parser behind it unseen. */
final class RecordingParser extends JsonParserDelegate {
    private final Recording recording;

    RecordingParser(JsonParser source, Recording recording) {
        super(source);
        this.recording = recording;
    }

    @Override
    public @Nullable JsonToken nextToken() {
        JsonToken token = delegate.nextToken();
        note(token);
        return token;
    }

    @Override
    public @Nullable JsonToken nextValue() {
        JsonToken token = nextToken();
        return token == JsonToken.PROPERTY_NAME ? nextToken() : token;
    }

    @Override
    public @Nullable String nextName() {
        return nextToken() == JsonToken.PROPERTY_NAME ? delegate.currentName() : null;
    }

    @Override
    public boolean nextName(SerializableString name) {
        return name.getValue().equals(nextName());
    }

    @Override
    public int nextNameMatch(PropertyNameMatcher matcher) {
        int match = delegate.nextNameMatch(matcher);
        note(delegate.currentToken());
        return match;
    }

    /** The text is a string by now, which whoever copies the token can share. */
    @Override
    public boolean hasStringCharacters() {
        return false;
    }

    @Override
    public JsonParser skipChildren() {
        int open = isExpectedStartObjectToken() || isExpectedStartArrayToken() ? 1 : 0;
        for (JsonToken token; open > 0 && (token = nextToken()) != null; ) {
            open += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
        }
        return this;
    }

    @Override
    public <T> T readValueAs(Class<T> type) {
        return objectReadContext().readValue(this, type);
    }

    @Override
    public <T> T readValueAs(TypeReference<T> type) {
        return objectReadContext().readValue(this, type);
    }

    @Override
    @SuppressWarnings("TypeParameterUnusedInFormals")
    public <T> T readValueAs(ResolvedType type) {
        return objectReadContext().readValue(this, type);
    }

    @Override
    @SuppressWarnings("TypeParameterUnusedInFormals")
    public <T extends TreeNode> T readValueAsTree() {
        return objectReadContext().readTree(this);
    }

    private void note(@Nullable JsonToken token) {
        switch (token == null ? JsonTokenId.ID_NO_TOKEN : token.id()) {
            case JsonTokenId.ID_PROPERTY_NAME -> recording.name(delegate.currentName());
            case JsonTokenId.ID_STRING -> recording.text(delegate.getString());
            case JsonTokenId.ID_START_OBJECT -> recording.start(true);
            case JsonTokenId.ID_START_ARRAY -> recording.start(false);
            case JsonTokenId.ID_END_OBJECT, JsonTokenId.ID_END_ARRAY -> recording.end();
            case JsonTokenId.ID_NUMBER_INT, JsonTokenId.ID_NUMBER_FLOAT -> number(token == JsonToken.VALUE_NUMBER_INT);
            case JsonTokenId.ID_TRUE, JsonTokenId.ID_FALSE ->
                recording.add(Piece.BOOLEAN, token == JsonToken.VALUE_TRUE);
            case JsonTokenId.ID_NULL -> recording.add(Piece.NULL, "");
            default -> {}
        }
    }

    private void number(boolean whole) {
        if (whole && delegate.getNumberType() != NumberType.BIG_INTEGER) {
            recording.add(Piece.INTEGER, delegate.getLongValue());
            return;
        }
        try {
            // From the text, since asking the parser would change what it then gives as the number's type.
            recording.add(Piece.DECIMAL, new BigDecimal(delegate.getString()));
        } catch (NumberFormatException beyondAnyScale) {
            recording.spoil();
        }
    }
}
