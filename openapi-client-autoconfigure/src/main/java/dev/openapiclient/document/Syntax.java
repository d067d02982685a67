package dev.openapiclient.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamWriteConstraints;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.json.JsonMapper;

/** Tells JSON from YAML by the content, whatever the file is called, and gives either as JSON. */
final class Syntax {
    /** Takes the comments, trailing commas and raw tabs that editors leave in JSON. */
    static final JsonMapper JSON = JsonMapper.builder(JsonFactory.builder()
                    .enable(
                            JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS,
                            JsonReadFeature.ALLOW_JAVA_COMMENTS,
                            JsonReadFeature.ALLOW_TRAILING_COMMA)
                    // Limits counts the depth itself, so that the refusal names the setting.
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(Integer.MAX_VALUE)
                            .build())
                    .streamWriteConstraints(StreamWriteConstraints.builder()
                            .maxNestingDepth(Integer.MAX_VALUE)
                            .build())
                    .build())
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private static final String REMEDY = "Point it at the OpenAPI document itself, in JSON or YAML.";

    private Syntax() {}

    static Index index(byte[] saved, Limits limits) {
        byte[] text = Encodings.toUtf8(saved);
        String start =
                new String(text, 0, Math.min(text.length, 4096), UTF_8).strip().toLowerCase(Locale.ROOT);
        refuseOtherFormats(start);
        if (!start.startsWith("{") && !start.startsWith("[") && !start.startsWith("//") && !start.startsWith("/*")) {
            return yaml(text, limits);
        }
        try {
            return Index.of(text, limits);
        } catch (StreamReadException | StreamConstraintsException invalid) {
            if (start.matches("(?s)\\{\\s*[a-z'$].*")) {
                // A first key without double quotes: this is YAML in flow style.
                return yaml(text, limits);
            }
            TokenStreamLocation place = requireNonNullElse(invalid.getLocation(), TokenStreamLocation.NA);
            throw Unreadable.syntax(
                    "JSON",
                    place.getLineNr(),
                    place.getColumnNr(),
                    invalid.getOriginalMessage().replaceAll("\\[Source: [^;]*; ([^]]*)]", "$1"));
        }
    }

    static Index index(JsonNode tree, Limits limits) {
        ByteArrayOutputStream json = new ByteArrayOutputStream() {
            @Override
            public synchronized void write(byte[] bytes, int offset, int length) {
                limits.checkSize((long) count + length);
                super.write(bytes, offset, length);
            }
        };
        // Writing through the mapper would load all its serializers.
        try (JsonParser tokens = JSON.treeAsTokens(tree);
                JsonGenerator out = JSON.createGenerator(json)) {
            out.configure(StreamWriteFeature.AUTO_CLOSE_CONTENT, false);
            while (tokens.nextToken() != null) {
                out.copyCurrentEventExact(tokens);
            }
        }
        return Index.of(json.toByteArray(), limits);
    }

    private static Index yaml(byte[] text, Limits limits) {
        List<String> warnings = new ArrayList<>();
        Index index = index(Yaml.read(new String(text, UTF_8), limits, warnings), limits);
        index.warnings.addAll(warnings);
        return index;
    }

    private static void refuseOtherFormats(String start) {
        if (start.isEmpty()) {
            throw new Unreadable("is empty", REMEDY);
        }
        if (start.startsWith("<") && !start.startsWith("<<")) {
            boolean html = start.contains("<html")
                    || start.contains("<!doctype html")
                    || start.contains("<body")
                    || start.contains("<head");
            throw new Unreadable(
                    html
                            ? "is an HTML page, such as a documentation or sign-in page, and not an OpenAPI document"
                            : "is XML or HTML, and not an OpenAPI document",
                    REMEDY);
        }
        if (start.startsWith("```")) {
            throw new Unreadable("is inside a Markdown code fence", "Remove the lines with the backticks.");
        }
        if (start.startsWith("pk\3\4") || start.startsWith("%pdf") || start.indexOf(0) >= 0) {
            throw new Unreadable("is a binary file, such as an archive or a PDF, and not an OpenAPI document", REMEDY);
        }
    }
}
