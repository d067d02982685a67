package dev.openapiclient.example;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.curiousoddman.rgxgen.RgxGen;
import com.github.curiousoddman.rgxgen.config.RgxGenOption;
import com.github.curiousoddman.rgxgen.config.RgxGenProperties;
import com.github.curiousoddman.rgxgen.model.RgxGenCharsDefinition;
import dev.openapiclient.schema.Coercion;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Patterns;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Json;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.DecimalNode;

/** Makes strings, numbers and booleans within a schema's formats, patterns and bounds. */
final class ExampleScalars {
    private static final Pattern BRACES = Pattern.compile("(\\\\[pPux]\\{[^}]*}|\\\\.|\\{\\d+(?:,\\d*)?})|[{}]");
    private static final int LONGEST = 100_000;

    private final Random random;
    private final boolean plain;

    /** @param plain whether the first round gives the most ordinary value rather than a random one */
    ExampleScalars(Random random, boolean plain) {
        this.random = random;
        this.plain = plain;
    }

    JsonNode make(Schema schema, String type, int round) {
        int variation = plain && round == 0 ? 0 : 1 + random.nextInt(200);
        return switch (type) {
            case "boolean" -> BooleanNode.valueOf(plain ? round == 0 : random.nextBoolean());
            case "string" -> Json.NODES.stringNode(string(schema, variation, round));
            default -> number(schema, type.equals("integer"), variation);
        };
    }

    private String string(Schema schema, int variation, int round) {
        int least = Math.min(
                LONGEST,
                schema.all("minLength").mapToInt(count -> count.asInt(0)).max().orElse(0));
        int most = Math.max(
                least,
                schema.all("maxLength")
                        .mapToInt(count -> count.asInt(LONGEST))
                        .min()
                        .orElse(LONGEST));
        String text = formatted(schema.keyword("contentEncoding").isString() ? "byte" : schema.format(), variation);
        text = text.length() < least
                ? text + "x".repeat(least - text.length())
                : text.substring(Math.max(0, text.length() - Math.max(0, most)));
        List<String> patterns =
                schema.all("pattern").map(Json::text).filter(Objects::nonNull).toList();
        Predicate<String> matches =
                each -> patterns.stream().allMatch(pattern -> schema.schemas.patterns.matches(pattern, each));
        if (patterns.isEmpty() || (round == 0 && matches.test(text))) {
            return text;
        }
        for (int i = 0; i < 60; i++) {
            String made = fromPattern(
                    patterns.get(i % patterns.size()),
                    i % 3 == 0
                            ? 6
                            : i % 3 == 1 ? Math.max(2, Math.min(most, least + 2)) : Math.min(most, 2 * least + 20));
            if (made == null) {
                break;
            }
            for (String candidate : fitted(made, least, most)) {
                // A value for a path or header must also be plain and not blank, and most patterns allow one.
                boolean tame =
                        i >= 40 || candidate.matches(i < 20 ? "[\\w.:@+-]*\\w[\\w.:@+-]*" : "[!-~]([ -~]*[!-~])?");
                if (tame && matches.test(candidate)) {
                    return candidate;
                }
            }
        }
        return text;
    }

    /** Ways to bring a text to a length; the caller tests which of them still match. */
    private static List<String> fitted(String text, int least, int most) {
        if (text.length() > most) {
            return List.of(text.substring(0, most), text.substring(text.length() - most));
        }
        int missing = least - text.length();
        if (missing <= 0) {
            return List.of(text);
        }
        return text.isEmpty()
                ? List.of()
                : IntStream.of(text.length() - 1, text.length() / 2, 0)
                        .mapToObj(at -> text.substring(0, at)
                                + text.substring(at, at + 1).repeat(missing)
                                + text.substring(at))
                        .toList();
    }

    private @Nullable String fromPattern(String pattern, int repetitions) {
        RgxGenProperties properties = new RgxGenProperties();
        RgxGenOption.INFINITE_PATTERN_REPETITION.setInProperties(properties, repetitions);
        RgxGenOption.DOT_MATCHES_ONLY.setInProperties(
                properties, RgxGenCharsDefinition.of("abcdefghijklmnopqrstuvwxyz0123456789"));
        try {
            return RgxGen.parse(properties, simplified(Patterns.bare(pattern))).generate(random);
        } catch (RuntimeException | StackOverflowError unsupported) {
            return null;
        }
    }

    /** Leaves out what the generator would turn into text or refuse. Its results are tested against the whole. */
    private static String simplified(String pattern) {
        // A brace that belongs to no count or escape is a plain character.
        return BRACES.matcher(pattern)
                .replaceAll(found -> Matcher.quoteReplacement((found.group(1) == null ? "\\" : "") + found.group()))
                .replaceAll("\\(\\?<?[=!]([^()\\\\]|\\\\.|\\(([^()\\\\]|\\\\.)*\\))*\\)", "")
                .replaceAll(
                        "\\(\\?[isxmu]+\\)|(?<!\\\\)\\\\[AzZbB]|(?<![\\\\\\[])\\^(?![^\\[]*])|(?<!\\\\)\\$(?![^\\[]*])",
                        "")
                .replaceAll("\\{(\\d{1,2}),\\d{3,}}", "{$1,99}")
                .replaceAll("\\\\p\\{X?Digit}", "\\\\d")
                .replaceAll("\\\\p\\{(Alpha|Alnum|Lower|Graph|Print|ASCII)}", "a")
                .replace("\\p{Upper}", "A");
    }

    private String formatted(String format, int variation) {
        String suffix = variation == 0 ? "" : String.valueOf(variation);
        LocalDate day = LocalDate.of(2030, 1, 15).plusDays(variation);
        return switch (format.toLowerCase(Locale.ROOT)) {
            case "date" -> day.toString();
            case "date-time", "google-datetime" -> day + "T09:30:00Z";
            case "date-time-local" -> day + "T09:30:00";
            case "http-date", "date-time-rfc1123", "date-time-rfc7231" ->
                DateTimeFormatter.ofPattern("EEE, dd MMM yyyy '09:30:00 GMT'", Locale.US)
                        .format(day);
            case "time" -> "09:30:00Z";
            case "duration" -> "PT" + (variation + 1) + "M";
            case "uuid" -> String.format("3f2b8c1e-5d4a-4c6b-9e7f-%012d", variation + 1);
            case "email", "idn-email" -> "user" + suffix + "@example.com";
            case "hostname", "idn-hostname" -> "host" + suffix + ".example.com";
            case "uri", "url", "iri", "uri-reference", "iri-reference", "uri-template" ->
                "https://example.com/" + suffix;
            case "ipv4" -> "192.0.2." + (variation + 1);
            case "ipv6" -> "2001:db8::" + (variation + 1);
            case "json-pointer" -> "/example" + suffix;
            case "base64url" ->
                Base64.getUrlEncoder().withoutPadding().encodeToString(("sample" + suffix).getBytes(UTF_8));
            case "byte", "base64" -> Base64.getEncoder().encodeToString(("sample" + suffix).getBytes(UTF_8));
            case "int32", "int64", "uint32", "uint64", "decimal", "double" -> String.valueOf(variation + 1);
            default -> "string" + suffix;
        };
    }

    private static JsonNode number(Schema schema, boolean whole, int variation) {
        BigDecimal low = numbers(schema, "minimum", "exclusiveMinimum")
                .max(Comparator.naturalOrder())
                .orElse(null);
        BigDecimal high = numbers(schema, "maximum", "exclusiveMaximum")
                .min(Comparator.naturalOrder())
                .orElse(null);
        BigDecimal multiple = numbers(schema, "multipleOf")
                .filter(each -> each.signum() > 0)
                .distinct()
                .reduce(BigDecimal::multiply)
                .orElse(null);
        BigDecimal step = multiple != null ? multiple : BigDecimal.ONE;
        List<BigDecimal> near = new ArrayList<>(List.of(BigDecimal.valueOf(variation + 1L)));
        if (low != null) {
            near.addAll(List.of(
                    low.add(step.multiply(BigDecimal.valueOf(variation % 7))),
                    low,
                    low.add(step),
                    low.add(BigDecimal.ONE)));
        }
        if (high != null) {
            near.addAll(List.of(high, high.subtract(step), high.subtract(BigDecimal.ONE)));
        }
        List<BigDecimal> candidates = near.stream()
                .map(each -> each.divide(step, 0, RoundingMode.CEILING).multiply(step))
                .collect(Collectors.toCollection(ArrayList::new));
        if (low != null && high != null && !whole) {
            candidates.add(low.add(high).divide(BigDecimal.valueOf(2)));
        }
        List<JsonNode> nodes = candidates.stream()
                .map(BigDecimal::stripTrailingZeros)
                .map(each -> each.scale() <= 0 ? Coercion.integer(each.toBigInteger()) : DecimalNode.valueOf(each))
                .toList();
        return nodes.stream()
                .filter(each -> schema.accepts(each, Direction.REQUEST))
                .findFirst()
                .orElse(nodes.get(0));
    }

    private static Stream<BigDecimal> numbers(Schema schema, String... keywords) {
        return Arrays.stream(keywords)
                .flatMap(schema::all)
                .map(value -> Coercion.scalar(value, Set.of("number"), false))
                .filter(JsonNode::isNumber)
                .map(JsonNode::decimalValue);
    }
}
