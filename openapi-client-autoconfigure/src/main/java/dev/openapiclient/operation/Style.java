package dev.openapiclient.operation;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.document.Document;
import dev.openapiclient.schema.Coercion;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Percent;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.POJONode;

/** Writes a value in one of OpenAPI's styles, which are those of RFC 6570 and a few more. */
@Internal
public abstract sealed class Style {
    /** What marks a path parameter whose slashes divide segments: ours, GitHub's, and that of Google's conversions. */
    private static final List<String> SPANNING =
            List.of(Document.SPANS_SEGMENTS, "x-multi-segment", "x-reservedExpansion");

    final String name;
    final UnaryOperator<String> encode;
    final String encodedName;

    private Style(String name, UnaryOperator<String> encode) {
        this.name = name;
        this.encode = encode;
        this.encodedName = encode.apply(name);
    }

    /** The style of a parameter object. */
    static Style of(String name, Location in, JsonNode node, int minorVersion) {
        String style = Json.text(node.path("style"), in == Location.PATH || in == Location.HEADER ? "simple" : "form");
        boolean encoded = Json.isTrue(node.path("x-ms-skip-url-encoding"));
        boolean reserved = Json.isTrue(node.path("allowReserved")) && (in == Location.QUERY || minorVersion >= 2);
        return switch (in) {
            case HEADER ->
                new Delimited(
                        name, UnaryOperator.identity(), "", false, explodes(node, "simple") ? "," : null, node, ",");
            case COOKIE ->
                new Delimited(
                        name,
                        style.equals("cookie")
                                ? Style::cookieText
                                : (reserved ? Percent.RESERVED_COOKIE : Percent.STRICT)::encode,
                        "",
                        true,
                        explodes(node, style) ? "; " : null,
                        node,
                        ",");
            case PATH ->
                path(
                        name,
                        style,
                        node,
                        encoded
                                ? Style::encodedSegments
                                : (SPANNING.stream().anyMatch(key -> Json.isTrue(node.path(key)))
                                                ? Percent.SEGMENTS
                                                : reserved ? Percent.RESERVED_SEGMENT : Percent.STRICT)::encode);
            case QUERY, QUERYSTRING ->
                query(name, node, (reserved || encoded ? Percent.RESERVED_QUERY : Percent.STRICT)::encode);
        };
    }

    /** The style of a query parameter, or of a form member with an encoding object. */
    public static Style query(String name, JsonNode node, UnaryOperator<String> encode) {
        String style = Json.text(node.path("style"), "form");
        if (style.equals("deepObject")) {
            return new Deep(name, encode);
        }
        String delimiter = style.equals("spaceDelimited") ? " " : style.equals("pipeDelimited") ? "|" : ",";
        return new Delimited(name, encode, "", true, explodes(node, style) ? "&" : null, node, delimiter);
    }

    /**
     * The value as it stands in its location; null if it adds nothing, as an empty list does.
     *
     * @throws IllegalArgumentException if the style cannot carry it unchanged
     */
    public abstract @Nullable String write(JsonNode value);

    private static Style path(String name, String style, JsonNode node, UnaryOperator<String> encode) {
        boolean explode = explodes(node, "simple");
        return switch (style) {
            case "matrix" -> new Delimited(name, encode, ";", true, explode ? ";" : null, node, ",");
            case "label" -> new Delimited(name, encode, ".", false, explode ? "." : null, node, ",");
            default -> new Delimited(name, encode, "", false, explode ? "," : null, node, ",");
        };
    }

    /** Azure's resource ids begin with a slash, and the templates that take them have one already. */
    private static String encodedSegments(String text) {
        return Percent.PATH.encode(text.startsWith("/") ? text.substring(1) : text);
    }

    private static boolean explodes(JsonNode node, String style) {
        return node.has("explode") ? Json.isTrue(node.get("explode")) : style.equals("form") || style.equals("cookie");
    }

    private static String cookieText(String text) {
        if (text.indexOf(';') >= 0 || !text.equals(text.strip())) {
            throw new IllegalArgumentException(
                    "has a semicolon, or white space at an end, which the cookie style cannot carry; encode it first");
        }
        return text;
    }

    /** A value as text. Nesting has no style, so it is written as JSON. */
    public static String text(JsonNode value) {
        if (value instanceof POJONode pojo) {
            if (pojo.getPojo() instanceof byte[] bytes) {
                return Base64.getEncoder().encodeToString(bytes);
            }
            throw new IllegalArgumentException("is a file or stream, which only a binary or multipart body can carry");
        }
        return value.isContainer() ? value.toString() : Coercion.text(value);
    }

    /** Every style but deepObject: a prefix, maybe the name, and the values with something between them. */
    private static final class Delimited extends Style {
        private final String prefix;
        private final boolean named;
        private final @Nullable String separator;
        private final String delimiters;

        /** @param separator what stands between exploded values; null if they are not exploded */
        Delimited(
                String name,
                UnaryOperator<String> encode,
                String prefix,
                boolean named,
                @Nullable String separator,
                JsonNode node,
                String delimiter) {
            super(name, encode);
            this.prefix = prefix;
            this.named = named;
            this.separator = separator;
            this.delimiters = Json.text(node.path(Document.DELIMITERS), delimiter);
        }

        @Override
        public @Nullable String write(JsonNode value) {
            if (!value.isContainer()) {
                return prefix + labelled(encode.apply(text(value)));
            }
            List<String> pieces = new ArrayList<>(value.size());
            if (value.isArray()) {
                for (JsonNode item : value) {
                    if (!item.isNull()) {
                        pieces.add(separator == null ? item(item, 0) : labelled(exploded(item)));
                    }
                }
            } else {
                value.forEachEntry((key, member) -> addMember(pieces, key, member));
            }
            if (pieces.isEmpty()) {
                return null;
            }
            return prefix
                    + (separator == null
                            ? labelled(String.join(delimiter(0), pieces))
                            : String.join(separator, pieces));
        }

        private void addMember(List<String> pieces, String key, JsonNode member) {
            if (separator == null && !member.isNull()) {
                pieces.add(item(Json.NODES.stringNode(key), 0) + delimiter(0) + item(member, 0));
            } else {
                for (JsonNode each : member.isArray() && named ? member : List.of(member)) {
                    if (!each.isNull()) {
                        pieces.add(pair(exploded(Json.NODES.stringNode(key)), exploded(each)));
                    }
                }
            }
        }

        private String exploded(JsonNode item) {
            String text = item.isArray() && delimiters.length() > 1 ? item(item, 0) : encode.apply(text(item));
            return ".".equals(separator) ? text.replace(".", "%2E") : unambiguous(text, requireNonNull(separator));
        }

        private String item(JsonNode item, int level) {
            if (item.isArray() && delimiters.length() > level + 1) {
                return item.valueStream()
                        .map(inner -> item(inner, level + 1))
                        .collect(Collectors.joining(delimiter(level + 1)));
            }
            String text = encode.apply(text(item));
            // Reserved expansion leaves a comma bare, and inside an item it is data.
            boolean escapable =
                    delimiter(level).equals(",") && !encode.apply("\"").equals("\"");
            return escapable ? text.replace(",", "%2C") : unambiguous(text, delimiter(level));
        }

        private String delimiter(int level) {
            String delimiter = delimiters.substring(level, level + 1);
            return delimiter.equals(",") ? delimiter : encode.apply(delimiter);
        }

        private static String unambiguous(String text, String delimiter) {
            if (text.contains(delimiter)) {
                throw new IllegalArgumentException("has an item that holds its style's delimiter '"
                        + Percent.decode(delimiter) + "', and so would arrive as two");
            }
            return text;
        }

        private String labelled(String text) {
            return named ? pair(encodedName, text) : text;
        }

        private String pair(String key, String text) {
            // RFC 6570: the matrix style writes an empty value without its equals sign.
            return text.isEmpty() && prefix.equals(";") ? key : key + "=" + text;
        }
    }

    /** {@code a[b][c]=v}, with the items of an array numbered. */
    private static final class Deep extends Style {
        private final String key;

        Deep(String name, UnaryOperator<String> encode) {
            super(name, encode);
            this.key = key(name);
        }

        @Override
        public @Nullable String write(JsonNode value) {
            StringBuilder pairs = new StringBuilder(96);
            add(new StringBuilder(48).append(key), value, pairs);
            return pairs.isEmpty() ? null : pairs.toString();
        }

        private void add(StringBuilder path, JsonNode value, StringBuilder pairs) {
            int length = path.length();
            if (value instanceof ObjectNode object) {
                for (Map.Entry<String, JsonNode> member : object.properties()) {
                    add(path.append("%5B").append(key(member.getKey())).append("%5D"), member.getValue(), pairs);
                    path.setLength(length);
                }
            } else if (value.isArray()) {
                for (int i = 0; i < value.size(); i++) {
                    add(path.append("%5B").append(i).append("%5D"), value.get(i), pairs);
                    path.setLength(length);
                }
            } else if (!value.isNull()) {
                pairs.append(pairs.isEmpty() ? "" : "&")
                        .append(path)
                        .append('=')
                        .append(encode.apply(text(value)));
            }
        }

        private String key(String text) {
            return encode.apply(text).replace("=", "%3D");
        }
    }
}
