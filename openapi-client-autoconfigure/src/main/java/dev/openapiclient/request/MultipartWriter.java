package dev.openapiclient.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.FormFields;
import dev.openapiclient.operation.Style;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.support.Percent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.MediaTypeFactory;
import org.springframework.http.codec.multipart.FormFieldPart;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.POJONode;

/** Writes a multipart body: an object's members as named parts, or an array's items as parts in order. */
final class MultipartWriter {
    private final List<Object> pieces = new ArrayList<>();
    private final String boundary;
    private final BodySyntax syntax;

    private MultipartWriter(String boundary, BodySyntax syntax) {
        this.boundary = boundary;
        this.syntax = syntax;
    }

    /** @param type the media type, with its boundary */
    static Payload write(JsonNode value, Content content, MediaType type, BodySyntax syntax) {
        MultipartWriter writer = new MultipartWriter(
                requireNonNull(type.getParameter("boundary")).replace("\"", ""), syntax);
        if (value.isObject()) {
            content.schema()
                    .inOrder(value)
                    .forEach(name -> writer.member(
                            name,
                            value.get(name),
                            content.schema().property(name),
                            content.node().path("encoding").path(name)));
        } else if (value.isArray() && !type.equalsTypeAndSubtype(MediaType.MULTIPART_FORM_DATA)) {
            for (int i = 0; i < value.size(); i++) {
                writer.part(
                        null,
                        value.get(i),
                        content.schema().item(i),
                        Json.or(
                                content.node().path("prefixEncoding").path(i),
                                content.node().path("itemEncoding")));
            }
        } else {
            throw new IllegalArgumentException("must be a map or an object, whose members become the parts");
        }
        writer.text("--" + writer.boundary + "--\r\n");
        return new Payload(type, writer.pieces);
    }

    private void member(String name, JsonNode member, Schema schema, JsonNode encoding) {
        if (FormFields.hasStyle(encoding)
                && member.isContainer()
                && member.valueStream().noneMatch(JsonNode::isPojo)) {
            for (String pair : StringUtils.tokenizeToStringArray(
                    Style.query(name, encoding, Percent.STRICT::encode).write(member), "&")) {
                String[] sides = pair.split("=", 2);
                part(
                        Percent.decode(sides[0]),
                        Json.NODES.stringNode(Percent.decode(sides[1])),
                        schema.items(),
                        Json.MISSING);
            }
        } else if (member.isArray() && !isNestedList(member, encoding)) {
            // An array repeats its name for each item. A form has no null.
            member.valueStream()
                    .filter(item -> !item.isNull())
                    .forEach(item -> part(name, item, schema.items(), encoding));
        } else if (!member.isNull()) {
            part(name, member, schema, encoding);
        }
    }

    /** Whether the items are the parts of one nested body, and not each a body of its own. */
    private static boolean isNestedList(JsonNode list, JsonNode encoding) {
        return Json.text(encoding.path("contentType"), "").startsWith("multipart/")
                && !encoding.has("encoding")
                && list.valueStream().anyMatch(item -> !item.isArray());
    }

    private void part(@Nullable String name, JsonNode given, Schema schema, JsonNode encoding) {
        HttpHeaders headers = new HttpHeaders();
        JsonNode value = given;
        if (given instanceof POJONode pojo && pojo.getPojo() instanceof HttpEntity<?> entity) {
            headers.addAll(entity.getHeaders());
            value = syntax.mapper().toTree(entity.getBody(), schema);
        }
        Object content = value instanceof POJONode pojo ? pojo.getPojo() : null;
        boolean file = (content != null && !(content instanceof FormFieldPart)) || schema.isBinary();
        String fileName = Optional.ofNullable(headers.getContentDisposition().getFilename())
                .orElse(content == null ? null : Payload.fileName(content));
        MediaType known = content != null && Uploads.statedType(content) != null
                ? Uploads.statedType(content)
                : MediaTypeFactory.getMediaType(fileName).orElse(null);
        MediaType type = requireNonNullElse(headers.getContentType(), typeOf(value, file, known, schema, encoding));
        boolean nested = value.isContainer() && (MediaTypes.isMultipart(type) || MediaTypes.isForm(type));
        if (MediaTypes.isMultipart(type) && type.getParameter("boundary") == null) {
            if (!nested) {
                throw new IllegalArgumentException("has a part of the type " + type
                        + " with no boundary; give a map or a list of its parts, or an HttpEntity with the boundary");
            }
            // No boundary may begin with another.
            type = MediaTypes.withBoundary(type, "_" + boundary);
        }
        text("--" + boundary + "\r\n");
        if (name != null) {
            text("Content-Disposition: form-data; name=\"" + quoted(name) + "\""
                    + (file || fileName != null
                            ? "; filename=\"" + quoted(requireNonNullElse(fileName, name)) + "\""
                            : "")
                    + "\r\n");
            headers.remove(HttpHeaders.CONTENT_DISPOSITION);
        }
        headers.setContentType(type);
        encoding.path("headers").forEachEntry((header, declared) -> {
            String fixed = Json.text(Json.or(
                    declared.at("/schema/const"),
                    Json.isTrue(declared.path("required")) ? declared.at("/schema/default") : Json.MISSING));
            if (fixed != null && !headers.containsHeader(header)) {
                headers.set(header, fixed);
            }
        });
        headers.forEach((header, values) -> values.forEach(each -> header(header, each)));
        text("\r\n");
        if (nested) {
            pieces.addAll(syntax.write(value, new Content(type, schema, schema.items(), encoding), type)
                    .pieces());
        } else {
            pieces.add(content != null ? Payload.piece(content) : syntax.part(value, schema, type));
        }
        text("\r\n");
    }

    private void header(String name, String value) {
        String problem = Fields.problem(name, value);
        if (problem != null) {
            throw new IllegalArgumentException("has a part whose header " + problem);
        }
        text(name + ": " + value + "\r\n");
    }

    /** @param known the type that a file states, or that its name implies */
    private static MediaType typeOf(
            JsonNode value, boolean file, @Nullable MediaType known, Schema schema, JsonNode encoding) {
        MediaType usual = file || schema.keyword("contentEncoding").isString()
                ? MediaType.APPLICATION_OCTET_STREAM
                : value.isContainer() ? MediaType.APPLICATION_JSON : new MediaType(MediaType.TEXT_PLAIN, UTF_8);
        List<MediaType> declared = Arrays.stream(
                        Json.text(Json.or(encoding.path("contentType"), schema.keyword("contentMediaType")), "")
                                .split(","))
                .map(MediaTypes::parse)
                .filter(Objects::nonNull)
                .toList();
        MediaType guessed = requireNonNullElse(known, usual);
        if ((declared.isEmpty() && !value.isContainer())
                || (declared.stream().anyMatch(each -> each.includes(guessed))
                        && (declared.size() > 1 || !declared.get(0).isConcrete()))) {
            return guessed;
        }
        return declared.stream().filter(MediaType::isConcrete).findFirst().orElse(usual);
    }

    // As browsers write names, so that none can end the header.
    private static String quoted(String name) {
        return name.replace("\\", "\\\\")
                .replace("\"", "%22")
                .replace("\r", "%0D")
                .replace("\n", "%0A");
    }

    private void text(String text) {
        pieces.add(Percent.utf8(text));
    }
}
