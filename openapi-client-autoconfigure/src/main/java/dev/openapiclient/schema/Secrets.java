package dev.openapiclient.schema;

import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import dev.openapiclient.support.Percent;
import dev.openapiclient.support.Urls;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.springframework.http.HttpHeaders;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Knows which names and members hold secrets, and masks them. */
@Internal
public final class Secrets {
    public static final String MASK = "******";
    public static final Secrets USUAL = new Secrets(Set.of(), Set.of());

    private static final Pattern SECRET = Pattern.compile(
            ".*(passw(or)?d|passphrase|secret|credential|authorization|cookie|signature|apikey|accesskey|privatekey|sessionid).*"
                    + "|.*(?<!page|next|continuation|pagination|sync|skip)token|(x)?(auth|authentication|pwd|pass|jwt|sig|session|otp|bearer)");
    /** Outside a body, a "key" is rarely anything but a credential. */
    private static final Pattern KEY =
            Pattern.compile(".*(?<!idempotency|sort|partition|row|cache|project|issue)key|.*auth|(client)?assertion");

    private static final Pattern PAIR = Pattern.compile("([?&#])([^=&#?\\s\"]*)=([^&#>\\s\"]*)");

    private final Set<String> parameters;
    private final Set<String> names;

    private Secrets(Set<String> parameters, Set<String> names) {
        this.parameters = parameters;
        this.names = names;
    }

    /**
     * The usual secrets and the named ones.
     *
     * @param parameters secret as a header, cookie or query value
     * @param anywhere secret in a body or a path too
     */
    public static Secrets of(Collection<String> parameters, Collection<String> anywhere) {
        return new Secrets(
                parameters.stream().map(Names::uniform).collect(Collectors.toSet()),
                anywhere.stream().map(Names::uniform).collect(Collectors.toSet()));
    }

    /** Whether a header, cookie or parameter of this name is masked. */
    public boolean covers(String name) {
        return coversMember(name)
                || parameters.contains(Names.uniform(name))
                || KEY.matcher(Names.uniform(name)).matches();
    }

    public HttpHeaders mask(HttpHeaders headers) {
        HttpHeaders masked = new HttpHeaders();
        headers.forEach((name, values) -> values.forEach(value -> masked.add(
                name,
                covers(name)
                        ? maskHeader(name, value)
                        : name.matches("(?i)(content-)?location|link|referer") ? maskUrl(value) : value)));
        return masked;
    }

    /** Masks user information and secret query values in text that holds URLs. */
    public String maskUrl(String url) {
        return PAIR.matcher(Urls.withoutUser(url))
                .replaceAll(pair -> Matcher.quoteReplacement(
                        covers(Percent.decode(pair.group(2)))
                                ? pair.group(1) + pair.group(2) + "=" + MASK
                                : pair.group()));
    }

    /** A copy in which members with a secret's name, or with {@code format: password}, are masked. */
    public JsonNode mask(JsonNode value, Schema schema) {
        return mask(value, List.of(schema));
    }

    /** Any branch that calls a member a password counts, for the value may fit none of them. */
    private JsonNode mask(JsonNode value, List<Schema> schemas) {
        List<Schema> variants = new ArrayList<>();
        schemas.forEach(schema -> variants.addAll(schema.variants()));
        if (!Json.isAbsent(value)
                && variants.stream().anyMatch(each -> each.format().equals("password"))) {
            return maskAll(value);
        }
        if (value.isArray()) {
            ArrayNode array = Json.NODES.arrayNode();
            value.forEach(item -> array.add(mask(item, inner(variants, each -> each.item(array.size())))));
            return array;
        }
        if (!value.isObject()) {
            return value;
        }
        schemas.stream()
                .filter(schema -> !schema.keyword("discriminator").isMissingNode())
                .forEach(schema -> variants.add(schema.choose(value)));
        ObjectNode object = Json.NODES.objectNode();
        value.forEachEntry((name, member) -> object.set(
                name,
                coversMember(name) ? maskAll(member) : mask(member, inner(variants, each -> each.property(name)))));
        return object;
    }

    /** Each schema once, so that a recursive union does not multiply them at each level. */
    private static List<Schema> inner(List<Schema> outer, UnaryOperator<Schema> step) {
        return outer.stream().map(step).distinct().toList();
    }

    /** Masks every string and number inside, and keeps the shape. */
    public static JsonNode maskAll(JsonNode value) {
        if (value.isArray()) {
            return Json.NODES
                    .arrayNode()
                    .addAll(value.valueStream().map(Secrets::maskAll).toList());
        }
        if (value.isObject()) {
            ObjectNode object = Json.NODES.objectNode();
            value.forEachEntry((name, member) -> object.set(name, maskAll(member)));
            return object;
        }
        return value.isBoolean() || Json.isAbsent(value) ? value : Json.NODES.stringNode(MASK);
    }

    /** Whether a member of a body, or a segment of a path, is masked under this name. */
    public boolean coversMember(String name) {
        String uniform = Names.uniform(name);
        return names.contains(uniform) || SECRET.matcher(uniform).matches();
    }

    private static String maskHeader(String name, String value) {
        if (name.equalsIgnoreCase(HttpHeaders.COOKIE)) {
            return Arrays.stream(value.split("; ?"))
                    .map(pair -> pair.substring(0, pair.indexOf('=') + 1) + MASK)
                    .collect(Collectors.joining("; "));
        }
        return value.matches("(?i)(Bearer|Basic) .*") ? value.substring(0, value.indexOf(' ') + 1) + MASK : MASK;
    }
}
