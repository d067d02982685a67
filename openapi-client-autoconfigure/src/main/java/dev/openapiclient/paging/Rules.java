package dev.openapiclient.paging;

import dev.openapiclient.operation.Plan;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What the settings and the document's extensions state about an operation's pages, and what it has to ask with. */
final class Rules {
    /** In the place of a pointer, says that pages have no such member, whatever looks like one. */
    static final String NONE = "none";

    static final String MICROSOFT = "x-ms-pageable";
    private static final String SPEAKEASY = "x-speakeasy-pagination";
    private static final List<Setting<String>> WAYS = List.of(
            Setting.PAGING_CURSOR_PARAM,
            Setting.PAGING_OFFSET_PARAM,
            Setting.PAGING_PAGE_PARAM,
            Setting.PAGING_NEXT_URL);

    final Plan plan;
    final Settings settings;
    private final Settings own;
    private final Digest digest;

    /** What is worked out once for an operation. */
    private record Digest(Settings extension, List<Input> inputs, Set<String> subject, AtomicBoolean warned) {
        Digest(Plan plan) {
            this(Rules.extension(plan), Input.all(plan), Lists.subject(plan), new AtomicBoolean());
        }
    }

    Rules(Plan plan, Settings own) {
        this.plan = plan;
        this.own = own;
        this.digest = plan.isRaw()
                ? new Digest(plan)
                : plan.catalog().derived(List.of(Digest.class, plan.id()), () -> new Digest(plan));
        boolean ownWay = WAYS.stream().anyMatch(this::isOwn);
        this.settings = digest.extension()
                .only(setting -> !ownWay || !WAYS.contains(setting))
                .merge(own);
    }

    /** The name of a setting under {@code paging}. */
    static String key(Setting<?> setting) {
        return setting.name().substring("paging.".length());
    }

    List<Input> inputs() {
        return digest.inputs();
    }

    Set<String> subject() {
        return digest.subject();
    }

    /** True the first time that it is asked of an operation. */
    boolean isFirstWarning() {
        return !digest.warned().getAndSet(true);
    }

    /** What is stated; null if nothing is. */
    @Nullable
    String stated(Setting<String> setting) {
        return isDenied(setting) ? null : settings.find(setting);
    }

    /** Whether the user states it, and not an extension. */
    boolean isOwn(Setting<String> setting) {
        return own.find(setting) != null && !NONE.equals(own.find(setting));
    }

    boolean isDenied(Setting<String> setting) {
        return NONE.equals(settings.find(setting));
    }

    @Nullable
    Pointer pointer(Setting<String> setting) {
        String text = stated(setting);
        return text == null ? null : new Pointer(setting, text);
    }

    @Nullable
    Input input(Setting<String> setting) {
        String name = stated(setting);
        return name == null ? null : Input.named(plan, setting, name);
    }

    /** Whether a way to the next page, or half of one, is stated. */
    boolean statesWay() {
        return stated(Setting.PAGING_NEXT_CURSOR) != null || WAYS.stream().anyMatch(each -> stated(each) != null);
    }

    /** Whether it has the input of Google's convention, in which a page without a next token is the last. */
    boolean takesPageToken() {
        return inputs().stream().anyMatch(input -> Names.uniform(input.name().replaceFirst("^(body/|query\\.)", ""))
                .equals("pagetoken"));
    }

    String source() {
        if (!statesWay()) {
            return "conventions";
        }
        return isOwn(Setting.PAGING_NEXT_CURSOR) || WAYS.stream().anyMatch(this::isOwn)
                ? "settings"
                : plan.node().has(MICROSOFT) ? MICROSOFT : SPEAKEASY;
    }

    private static Settings extension(Plan plan) {
        JsonNode microsoft = plan.node().path(MICROSOFT);
        if (!microsoft.isObject()) {
            return speakeasy(plan.node().path(SPEAKEASY));
        }
        Settings items =
                Settings.NONE.with(Setting.PAGING_ITEMS, Json.step(Json.text(microsoft.path("itemName"), "value")));
        String link = Json.text(microsoft.path("nextLinkName"), "");
        return link.isEmpty() ? items : items.with(Setting.PAGING_NEXT_URL, Json.step(link));
    }

    private static Settings speakeasy(JsonNode extension) {
        Settings settings = Settings.NONE;
        String type = Json.text(extension.path("type"), "");
        for (JsonNode input : extension.path("inputs")) {
            Setting<String> setting =
                    switch (Json.text(input.path("type"), "")) {
                        case "cursor" -> Setting.PAGING_CURSOR_PARAM;
                        case "offset" -> Setting.PAGING_OFFSET_PARAM;
                        case "page" -> Setting.PAGING_PAGE_PARAM;
                        case "limit" -> type.equals("cursor") ? null : Setting.PAGING_LIMIT_PARAM;
                        default -> null;
                    };
            String name = Json.text(input.path("name"), "");
            boolean inBody = Json.text(input.path("in"), "").equals("requestBody");
            if (setting != null && !type.equals("url")) {
                settings = settings.with(setting, inBody ? "body" + Json.step(name) : name);
            }
        }
        Map<String, Setting<String>> outputs = Map.of(
                "results",
                Setting.PAGING_ITEMS,
                "nextCursor",
                Setting.PAGING_NEXT_CURSOR,
                "nextUrl",
                Setting.PAGING_NEXT_URL,
                "numPages",
                Setting.PAGING_TOTAL_PAGES);
        for (Map.Entry<String, Setting<String>> output : outputs.entrySet()) {
            String path = Json.text(extension.path("outputs").path(output.getKey()));
            settings = path == null ? settings : settings.with(output.getValue(), path);
        }
        return settings;
    }
}
