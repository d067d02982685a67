package dev.openapiclient.paging;

import dev.openapiclient.operation.Plan;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;
import tools.jackson.databind.JsonNode;

/** Recognises how an operation pages, and says so in the settings that a user would write. */
@Internal
public final class Conventions {
    private Conventions() {}

    /** Whether the settings or the document say that the operation has pages. */
    public static boolean hasPages(Plan plan, Settings settings) {
        return apply(plan, settings).keys().stream()
                        .anyMatch(setting -> setting.name().startsWith("paging."))
                || plan.responses().successes().stream()
                        .anyMatch(response -> response.node().path("headers").propertyNames().stream()
                                .anyMatch(HttpHeaders.LINK::equalsIgnoreCase));
    }

    /** The top-level members of a page that lead to the next one. */
    public static List<String> onwardMembers(Plan plan, Settings settings) {
        return Stream.concat(
                        Stream.of("@odata.nextLink"),
                        Stream.of(Setting.PAGING_NEXT_CURSOR, Setting.PAGING_NEXT_URL)
                                .map(apply(plan, settings)::find)
                                .filter(Objects::nonNull)
                                .map(Page::steps)
                                .filter(steps -> steps.size() == 1)
                                .map(steps -> steps.get(0)))
                .toList();
    }

    /** The schema of the items of a page, as far as it can be told without one. */
    public static Schema itemSchema(Plan plan, Settings settings, Schema page) {
        String pointer = apply(plan, settings).find(Setting.PAGING_ITEMS);
        List<String> likely = Page.likelyLists(Page.declaredLists(page), page);
        Schema list = page;
        for (String step : pointer != null ? Page.steps(pointer) : likely.size() == 1 ? likely : List.<String>of()) {
            list = list.property(step);
        }
        return list.items();
    }

    /** The settings, under what the document says where they name no way to the next page. */
    static Settings apply(Plan plan, Settings settings) {
        boolean configured = Stream.of(
                        Setting.PAGING_NEXT_URL,
                        Setting.PAGING_CURSOR_PARAM,
                        Setting.PAGING_OFFSET_PARAM,
                        Setting.PAGING_PAGE_PARAM)
                .anyMatch(each -> settings.find(each) != null);
        return configured ? settings : recognise(plan).merge(settings);
    }

    private static Settings recognise(Plan plan) {
        JsonNode microsoft = plan.node().path("x-ms-pageable");
        if (microsoft.isObject()) {
            Settings items =
                    Settings.NONE.with(Setting.PAGING_ITEMS, Json.step(Json.text(microsoft.path("itemName"), "value")));
            String link = Json.text(microsoft.path("nextLinkName"));
            return link == null ? items : items.with(Setting.PAGING_NEXT_URL, Json.step(link));
        }
        JsonNode speakeasy = plan.node().path("x-speakeasy-pagination");
        return speakeasy.isObject() ? speakeasy(speakeasy) : google(plan);
    }

    private static Settings speakeasy(JsonNode extension) {
        Settings settings = Settings.NONE;
        Map<String, Setting<String>> inputs = Map.of(
                "cursor",
                Setting.PAGING_CURSOR_PARAM,
                "offset",
                Setting.PAGING_OFFSET_PARAM,
                "page",
                Setting.PAGING_PAGE_PARAM);
        for (JsonNode input : extension.path("inputs")) {
            Setting<String> setting = inputs.get(Json.text(input.path("type"), ""));
            String name = Json.text(input.path("name"), "");
            settings = setting == null
                    ? settings
                    : settings.with(
                            setting,
                            Json.text(input.path("in"), "").equals("requestBody") ? "body" + Json.step(name) : name);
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

    private static Settings google(Plan plan) {
        Set<String> members = new HashSet<>();
        plan.responses().successes().forEach(response -> response.contents()
                .forEach(content -> members.addAll(content.schema().memberNames())));
        Stream<String> inBody = plan.body().contents().stream()
                .flatMap(
                        content -> Names.spellings("pageToken", content.schema().memberNames()).stream())
                .map(name -> "body" + Json.step(name));
        Optional<String> input = Stream.concat(
                        plan.parametersSpelled("pageToken").stream().map(plan::nameOf), inBody)
                .findFirst();
        String output = Stream.of("nextPageToken", "pageToken")
                .flatMap(name -> Names.spellings(name, members).stream())
                .findFirst()
                .orElse("nextPageToken");
        return input.map(name -> Settings.NONE
                        .with(Setting.PAGING_CURSOR_PARAM, name)
                        .with(Setting.PAGING_NEXT_CURSOR, Json.step(output)))
                .orElse(Settings.NONE);
    }
}
