package dev.openapiclient.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;

/** Sorts media types into the families that the library writes and reads. */
@Internal
public final class MediaTypes {
    private static final Set<String> JSON_LINES =
            Set.of("x-ndjson", "ndjson", "jsonl", "x-jsonl", "jsonlines", "x-jsonlines", "stream+json");

    private MediaTypes() {}

    /** The media type, or null if the text is none. */
    public static @Nullable MediaType parse(@Nullable String text) {
        try {
            return text == null ? null : MediaType.parseMediaType(text);
        } catch (InvalidMediaTypeException invalid) {
            return null;
        }
    }

    public static boolean isJson(MediaType type) {
        String subtype = type.getSubtype();
        return subtype.equals("json")
                || (subtype.endsWith("+json") && !isJsonLines(type))
                || subtype.startsWith("x-amz-json")
                || subtype.equals("x-json");
    }

    public static boolean isJsonPatch(MediaType type) {
        return type.getSubtype().equals("json-patch+json");
    }

    public static boolean isJsonLines(MediaType type) {
        return JSON_LINES.contains(type.getSubtype());
    }

    public static boolean isJsonSequence(MediaType type) {
        return is(type, "json-seq");
    }

    public static boolean isEvents(MediaType type) {
        return type.getSubtype().equals("event-stream");
    }

    public static boolean isXml(MediaType type) {
        return is(type, "xml");
    }

    public static boolean isYaml(MediaType type) {
        return is(type, "yaml") || is(type, "x-yaml") || is(type, "yml");
    }

    public static boolean isForm(MediaType type) {
        return type.getSubtype().equals("x-www-form-urlencoded");
    }

    public static boolean isMultipart(MediaType type) {
        return type.getType().equals("multipart");
    }

    public static boolean isText(MediaType type) {
        return type.getType().equals("text");
    }

    public static Charset charset(@Nullable MediaType type) {
        return type == null ? UTF_8 : requireNonNullElse(type.getCharset(), UTF_8);
    }

    public static MediaType withBoundary(MediaType type, String boundary) {
        Map<String, String> parameters = new LinkedHashMap<>(type.getParameters());
        parameters.put("boundary", boundary);
        return new MediaType(type, parameters);
    }

    private static boolean is(MediaType type, String syntax) {
        return type.getSubtype().equals(syntax) || syntax.equals(type.getSubtypeSuffix());
    }
}
