package dev.openapiclient.paging;

import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Json;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * One way from a page to the next.
 *
 * @param kind which
 * @param input what changes in the request; null for a URL
 * @param pointer where a page has the URL or the cursor; null for a count, and for the {@code Link} header
 */
record Way(
        Description.Kind kind,
        @Nullable Input input,
        @Nullable Pointer pointer) {
    static final Way LINK_HEADER = new Way(Description.Kind.NEXT_URL, null, null);

    static Way url(String pointer) {
        return new Way(Description.Kind.NEXT_URL, null, new Pointer(Setting.PAGING_NEXT_URL, pointer));
    }

    static Way cursor(Input input, String pointer) {
        return new Way(Description.Kind.CURSOR, input, new Pointer(Setting.PAGING_NEXT_CURSOR, pointer));
    }

    static Way counted(Input input, boolean pages) {
        return new Way(pages ? Description.Kind.PAGE_NUMBER : Description.Kind.OFFSET, input, null);
    }

    boolean isCounted() {
        return kind == Description.Kind.OFFSET || kind == Description.Kind.PAGE_NUMBER;
    }

    /** The URL or the cursor that the page gives; missing if it gives none. */
    JsonNode valueIn(Page page) {
        if (pointer != null) {
            return pointer.value(page);
        }
        String link = isCounted() ? null : Links.inHeader(page.response().headers(), "next");
        return link == null ? Json.MISSING : Json.NODES.stringNode(link);
    }

    /** The keys under {@code paging} that say it. */
    Map<String, String> settings() {
        Map<String, String> settings = new LinkedHashMap<>();
        if (input != null) {
            Setting<String> setting =
                    switch (kind) {
                        case OFFSET -> Setting.PAGING_OFFSET_PARAM;
                        case PAGE_NUMBER -> Setting.PAGING_PAGE_PARAM;
                        default -> Setting.PAGING_CURSOR_PARAM;
                    };
            settings.put(Rules.key(setting), input.name());
        }
        if (pointer != null) {
            settings.put(Rules.key(pointer.setting()), pointer.toString());
        }
        return settings;
    }
}
