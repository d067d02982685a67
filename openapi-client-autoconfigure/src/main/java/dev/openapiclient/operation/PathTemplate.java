package dev.openapiclient.operation;

import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Percent;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;

/** A key of {@code paths}, split into its text and its variables. */
@Internal
public final class PathTemplate {
    private static final Pattern VARIABLE = Pattern.compile("\\{([^{}]+)}");

    private final String path;
    /** One more than there are variables. */
    private final List<String> literals = new ArrayList<>();

    private final List<String> variables = new ArrayList<>();
    private final List<String> queryPairs;
    private final Set<String> spanning = new HashSet<>();
    private final Set<String> inSegments = new HashSet<>();

    PathTemplate(String key) {
        // Published documents put a query or a fragment in the key. The first is sent, the second never.
        String sent = key.replaceFirst("(?s)#.*", "").replaceAll("\\{[?&][^{}]*}", "");
        String rooted = sent.isEmpty() || sent.startsWith("/") ? sent : "/" + sent;
        this.path = rooted.replaceFirst("(?s)\\?.*", "");
        this.queryPairs = List.of(StringUtils.tokenizeToStringArray(rooted.substring(path.length()), "?&"));
        Matcher variable = VARIABLE.matcher(rooted);
        int end = 0;
        while (variable.find()) {
            literals.add(Percent.QUERY.encode(rooted.substring(end, variable.start())));
            String name = variable.group(1).replaceAll("^\\+|\\+$", "");
            if (variable.start() < path.length()) {
                inSegments.add(name);
                if (!name.equals(variable.group(1))) {
                    spanning.add(name);
                }
            }
            variables.add(name);
            end = variable.end();
        }
        literals.add(Percent.QUERY.encode(rooted.substring(end)));
    }

    /**
     * For a key of {@code x-ms-paths}. Its query is sent by the operation's own parameters, and has words that only
     * tell operations apart, as {@code acquire} in {@code ?comp=lease&acquire}. Other pairs are kept.
     *
     * @param required the names of the operation's required query parameters
     */
    static PathTemplate ofOverload(String key, Set<String> required) {
        String[] sides = key.replaceFirst("(?s)#.*", "").split("\\?", 2);
        String query = Stream.of(StringUtils.tokenizeToStringArray(sides.length > 1 ? sides[1] : "", "?&"))
                .filter(pair -> pair.contains("=") && !pair.matches("_?overload=.*"))
                .filter(pair -> pair.contains("{") || !required.contains(pair.substring(0, pair.indexOf('='))))
                .collect(Collectors.joining("&"));
        return new PathTemplate(query.isEmpty() ? sides[0] : sides[0] + "?" + query);
    }

    /** The template without query or fragment, as metrics show it. */
    public String path() {
        return path;
    }

    public List<String> variables() {
        return variables;
    }

    /** The text before the variable of that index, or after the last. */
    public String literal(int index) {
        return literals.get(index);
    }

    /** Whether the key's own query has this {@code name=value}. */
    public boolean hasQueryPair(String pair) {
        return queryPairs.contains(pair);
    }

    /** A query parameter that the key has a variable for, as in {@code /find?term={term}}, goes where the key says. */
    JsonNode place(JsonNode parameter) {
        String name = Json.text(parameter.path("name"), "");
        boolean inKey = Location.named(Json.text(parameter.path("in"), "")) == Location.QUERY
                && variables.contains(name)
                && !isSegment(name);
        return inKey
                ? Json.copy(
                        parameter,
                        Json.NODES.objectNode().put("in", "path"),
                        List.of("name", "description", "schema", "example", "examples"))
                : parameter;
    }

    /** Whether the variable stands in the key's path, and not only in its query. */
    boolean isSegment(String variable) {
        return inSegments.contains(variable);
    }

    boolean spansSegments(String variable) {
        return spanning.contains(variable);
    }
}
