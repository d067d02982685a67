package dev.openapiclient.paging;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.settings.Setting;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Writes the settings that would mend a walk, ready to paste. */
final class Advice {
    private Advice() {}

    /** The failure of a page that shows more, where no way leads there. */
    static ConfigurationException cannotFollow(Page page, Rules rules, String sign, Setting<String> denial) {
        return new ConfigurationException(
                "paging",
                page + " shows that there is more (" + sign + "), and no way to ask for it was found.",
                "If the list is whole, set '" + denial + "' to " + Rules.NONE + ". Else complete and paste this:"
                        + yaml(page.response().request(), guess(page, rules)));
    }

    /** The failure of a setting that needs another beside it. */
    static ConfigurationException halfGiven(Page page, Rules rules, Setting<String> given, Setting<String> missing) {
        return new ConfigurationException(
                missing.name(),
                "it is not set, '" + given + "' needs it, and " + page + " does not tell.",
                "Complete and paste this:" + yaml(page.response().request(), guess(page, rules)));
    }

    static String yaml(ApiRequest request, Map<String, String> settings) {
        List<String> keys = new ArrayList<>(List.of("openapi", "clients", key(request.client())));
        if (!request.plan().isRaw()) {
            keys.addAll(List.of("operations", key(request.operation().id())));
        }
        keys.add("paging");
        StringBuilder yaml = new StringBuilder();
        for (int depth = 0; depth < keys.size(); depth++) {
            yaml.append('\n').append("  ".repeat(depth)).append(keys.get(depth)).append(':');
        }
        settings.forEach((key, value) -> yaml.append('\n')
                .append("  ".repeat(keys.size()))
                .append(key)
                .append(": ")
                .append(value.matches("[\\w/$.-]+") ? value : "'" + value.replace("'", "''") + "'"));
        return yaml.toString();
    }

    /** The likeliest settings, with capitals where only the user can know. */
    private static Map<String, String> guess(Page page, Rules rules) {
        Map<String, String> settings = new LinkedHashMap<>();
        Pointer place = page.place();
        if (place != null && !place.steps().isEmpty()) {
            settings.put("items", place.toString());
        }
        Clues clues = page.clues();
        Member onward =
                clues.onward().stream().filter(Member::hasValue).findFirst().orElse(null);
        Member total = clues.total();
        String input = Objects.toString(rules.stated(Setting.PAGING_CURSOR_PARAM), "PARAMETER");
        if (onward == null && total != null && !rules.statesWay()) {
            settings.put("offset-param", input);
            settings.put("total", total.pointer());
        } else {
            settings.put("cursor-param", input);
            settings.put(
                    "next-cursor",
                    onward != null
                            ? onward.pointer()
                            : Objects.toString(rules.stated(Setting.PAGING_NEXT_CURSOR), "/POINTER"));
        }
        return settings;
    }

    /** Boot keeps the dots and other signs of a key only inside brackets. */
    private static String key(String name) {
        return name.matches("[A-Za-z][\\w-]*") ? name : "'[" + name + "]'";
    }
}
