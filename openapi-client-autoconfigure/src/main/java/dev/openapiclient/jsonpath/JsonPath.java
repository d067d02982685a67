package dev.openapiclient.jsonpath;

import dev.openapiclient.support.Internal;
import java.util.List;
import tools.jackson.databind.JsonNode;

/**
 * A query of RFC 9535, or one in the looser spellings that published overlays use, such as {@code $.paths./jars.get}.
 * Those never change what a query of the RFC means. Immutable.
 */
@Internal
public final class JsonPath {
    private final String text;
    private final Query query;

    private JsonPath(String text, Query query) {
        this.text = text;
        this.query = query;
    }

    /** @throws IllegalArgumentException if the text is no query. The message says what is expected at which character */
    public static JsonPath parse(String text) {
        return new JsonPath(text, new QueryParser(new Cursor(text)).whole());
    }

    /**
     * The selected nodes with their places, in the order of the RFC. A node may be selected more than once.
     *
     * @throws IllegalArgumentException if the query takes too many steps on this tree
     */
    public List<Match> select(JsonNode root) {
        return query.select(new Run(root), root);
    }

    /** As {@link #select}, without the places. */
    public List<JsonNode> values(JsonNode root) {
        return select(root).stream().map(Match::node).toList();
    }

    /** Whether it has only names and indexes, and so selects at most one node. */
    public boolean isSingular() {
        return query.isSingular();
    }

    /** The names and indexes that it begins with: {@code data} and {@code -1} for {@code $.data[-1].*.id}. */
    public List<String> leadingSteps() {
        return query.segments().stream()
                .takeWhile(Query.Segment::isSingular)
                .map(segment -> segment.selectors().get(0))
                .map(selector -> selector instanceof Selector.Name name
                        ? name.name()
                        : String.valueOf(((Selector.Index) selector).index()))
                .toList();
    }

    @Override
    public String toString() {
        return text;
    }
}
