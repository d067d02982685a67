package dev.openapiclient.paging;

import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import java.util.Map;

/**
 * How an operation will be paged, as far as its document and the settings tell.
 *
 * @param kind the way to the next page
 * @param source what says so: {@code settings}, the name of an extension, or {@code conventions}
 * @param settings the keys under {@code paging} that would say the same
 * @param hasParameters whether the operation takes a cursor, an offset or a page number
 * @param itemSchema the schema of one item, which allows anything if it cannot be told
 */
@Internal
public record Description(
        Kind kind, String source, Map<String, String> settings, boolean hasParameters, Schema itemSchema) {
    /** The ways to the next page. Where it is unknown, the first page may still tell. */
    public enum Kind {
        NEXT_URL,
        CURSOR,
        OFFSET,
        PAGE_NUMBER,
        UNKNOWN
    }

    public boolean isPaged() {
        return kind != Kind.UNKNOWN;
    }
}
