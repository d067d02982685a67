package dev.openapiclient.paging;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.operation.Responses;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.response.Decoder;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import reactor.core.publisher.Flux;
import tools.jackson.databind.JsonNode;

/** One response of a walk, with its items. */
@Internal
public final class Page {
    private final ApiResponse response;
    private final Rules rules;
    private final long number;
    private final JsonNode body;
    private final Schema schema;
    private final List<Member> members;
    /** Where the items are; null if this page does not tell. */
    private final @Nullable Pointer place;
    /** The lists that could as well be the items. */
    private final List<String> rivals;

    private final Clues clues;

    /** @param before the page before it; null for the first */
    Page(ApiResponse response, Rules rules, @Nullable Page before) {
        this.response = response;
        this.rules = rules;
        this.number = before == null ? 1 : before.number + 1;
        this.body = response.json();
        int status = response.status().value();
        this.schema = rules.plan.responseSchema(status, response.contentType());
        Responses.Declared declared = rules.plan.responses().forStatus(status);
        this.members = Member.all(
                schema, body, declared == null ? Json.MISSING : declared.node().path("headers"), response.headers());
        if (before != null && before.place != null) {
            this.place = before.place;
            this.rivals = before.rivals;
        } else {
            List<Member> likely = body.isArray() ? List.of() : Lists.likely(members, rules.subject());
            Pointer stated = statedPlace(likely);
            this.place = stated != null ? stated : likelyPlace(likely);
            this.rivals = stated != null || likely.size() < 2
                    ? List.of()
                    : likely.stream().map(Member::pointer).toList();
        }
        this.clues = new Clues(rules, members, place);
    }

    public ApiResponse response() {
        return response;
    }

    /** The items, each read as the type when it is asked for. */
    public Flux<Object> items(Type type) {
        int status = response.status().value();
        if (status == 304 || (status == 202 && isEmpty())) {
            throw new OpenApiClientException(this + " was answered with " + status + ", so the list is not "
                    + (status == 304 ? "sent again" : "ready") + ". That does not mean that it is empty."
                    + " Decide on that status with onStatus() or 'on-status', or read it with pages().");
        }
        Schema itemSchema = itemSchema();
        return Flux.fromIterable(list()).mapNotNull(item -> new Decoder(
                        response, Json.MAPPER.writeValueAsBytes(item), MediaType.APPLICATION_JSON, itemSchema)
                .decode(type));
    }

    @Override
    public String toString() {
        return "page " + number;
    }

    long number() {
        return number;
    }

    JsonNode body() {
        return body;
    }

    Schema schema() {
        return schema;
    }

    List<Member> members() {
        return members;
    }

    Clues clues() {
        return clues;
    }

    @Nullable
    Pointer place() {
        return place;
    }

    Schema itemSchema() {
        return place == null ? schema.schemas.any() : place.itemSchema(schema);
    }

    /** The list as the page has it; missing if it has none, or it is not known where. */
    JsonNode found() {
        return place == null ? Json.MISSING : place.list(this);
    }

    /** Whether it is known to have no items. */
    boolean isEmpty() {
        return place != null ? found().isEmpty() : members.stream().noneMatch(each -> each.isList() && each.hasValue());
    }

    /**
     * The items; absent for an empty page that leaves its list out.
     *
     * @throws ConfigurationException if it cannot be told what they are
     */
    JsonNode list() {
        JsonNode list = found();
        if (rivals.stream()
                .anyMatch(rival ->
                        !rival.equals(String.valueOf(place)) && !body.at(rival).isEmpty())) {
            throw unclear(
                    "the page has several lists: "
                            + rivals.stream().map(rival -> rival.substring(1)).toList() + ".",
                    rivals.get(0));
        }
        if (list.isArray() || list.isNull() || (list.isMissingNode() && (number > 1 || mayBeEmpty()))) {
            return list;
        }
        if (place != null && rules.stated(Setting.PAGING_ITEMS) != null) {
            throw list.isMissingNode()
                    ? place.findsNothing(this)
                    : place.refusal(
                            "is no list in " + this + ".",
                            "Point at an array, as in /data, or at the values of a map, as in $.data.*");
        }
        throw unclear(
                this + " has no list of items" + (body.isObject() ? ", only " + names() : "") + ".",
                members.stream()
                        .filter(each -> each.value().isObject() && each.depth() == 0 && !Word.ENVELOPE.is(each.word()))
                        .map(each -> "$['" + each.pointer().substring(1) + "'].*")
                        .findFirst()
                        .orElse("/data"));
    }

    /** Whether it has a member that no page without items would have, as an error that came with a 200 does. */
    boolean hasStrangers(Set<String> known) {
        return members.stream()
                .filter(each -> each.depth() == 0 && !each.isHeader())
                .anyMatch(each -> each.word().matches("ok|success")
                        ? Boolean.FALSE.equals(Values.flag(each.value()))
                        : each.hasValue()
                                && (Word.TROUBLE.is(each.word())
                                        || !(each.declared()
                                                || known.contains(each.pointer())
                                                || Word.HARMLESS.is(each.word())
                                                || Word.ENVELOPE.is(each.word())
                                                || Word.isAboutPaging(each.word()))));
    }

    /** Whether it says at its top that something went wrong. */
    boolean reportsTrouble() {
        return members.stream()
                .filter(each -> each.depth() == 0 && !each.isHeader())
                .anyMatch(each -> each.word().matches("ok|success")
                        ? Boolean.FALSE.equals(Values.flag(each.value()))
                        : Word.TROUBLE.is(each.word())
                                && each.hasValue()
                                && !Boolean.FALSE.equals(Values.flag(each.value())));
    }

    /** The names at its top, for a message. */
    List<String> names() {
        return body.propertyNames().stream().limit(12).toList();
    }

    private boolean mayBeEmpty() {
        if (!body.isObject()) {
            return Json.isAbsent(body);
        }
        Set<String> known = Stream.of(Setting.PAGING_NEXT_CURSOR, Setting.PAGING_NEXT_URL, Setting.PAGING_HAS_MORE)
                .map(rules::stated)
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
        boolean expected = place != null && place.isDeclared(this);
        boolean otherwise = place == null
                ? rivals.isEmpty() && !schema.memberNames().isEmpty() && !body.isEmpty()
                : !expected && members.stream().anyMatch(each -> each.value().isArray());
        return !otherwise && !hasStrangers(known);
    }

    /** An extension's name for the items gives way where neither the document nor the page bears it out. */
    private @Nullable Pointer statedPlace(List<Member> likely) {
        Pointer stated = rules.pointer(Setting.PAGING_ITEMS);
        boolean wrong = stated != null
                && !rules.isOwn(Setting.PAGING_ITEMS)
                && rules.plan.node().has(Rules.MICROSOFT)
                && !body.has(stated.steps().get(0))
                && (body.isArray()
                        || (!schema.memberNames().contains(stated.steps().get(0)) && !likely.isEmpty()));
        return wrong ? null : stated;
    }

    private @Nullable Pointer likelyPlace(List<Member> likely) {
        if (body.isArray()) {
            return new Pointer(Setting.PAGING_ITEMS, "");
        }
        List<Member> filled = likely.size() == 1
                ? likely
                : likely.stream().filter(Member::hasValue).toList();
        return filled.size() == 1
                ? new Pointer(Setting.PAGING_ITEMS, filled.get(0).pointer())
                : null;
    }

    private ConfigurationException unclear(String problem, String example) {
        return new ConfigurationException(
                Setting.PAGING_ITEMS.name(),
                problem,
                "Say where the items are:" + Advice.yaml(response.request(), Map.of("items", example)));
    }
}
