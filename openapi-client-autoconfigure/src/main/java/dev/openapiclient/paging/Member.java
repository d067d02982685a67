package dev.openapiclient.paging;

import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import tools.jackson.databind.JsonNode;

/**
 * A header of a page, or a member at any depth outside its lists, as the document declares it or the page has it.
 *
 * @param pointer where it is, as a setting would say it
 * @param word its name as a word
 * @param parent the object that it is in; null at the top
 * @param schema what the document says of it
 * @param declared whether the document names it
 * @param value what the page has there; missing if it has nothing, or there is no page yet
 */
record Member(String pointer, String word, @Nullable Member parent, Schema schema, boolean declared, JsonNode value) {
    private static final int DEEPEST = 6;
    private static final int MOST = 600;

    /** The members of a body, the shallowest first, and then the headers. */
    static List<Member> all(Schema schema, JsonNode body, JsonNode declaredHeaders, HttpHeaders headers) {
        List<Member> all = new ArrayList<>();
        addChildren(null, schema, body, all);
        for (int i = 0; i < all.size() && all.size() < MOST; i++) {
            Member member = all.get(i);
            if (member.isList()) {
                member.nextRelation().ifPresent(all::add);
            } else if (member.depth() < DEEPEST && !Word.ELSEWHERE.is(member.word)) {
                addChildren(member, member.schema, member.value, all);
            }
        }
        Map<String, Boolean> names = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        declaredHeaders.propertyNames().forEach(name -> names.put(name, true));
        headers.headerNames().forEach(name -> names.putIfAbsent(name, false));
        names.forEach((name, declared) -> {
            String value = headers.getFirst(name);
            all.add(new Member(
                    Pointer.HEADER + name,
                    Word.ofHeader(name),
                    null,
                    schema.schemas.any(),
                    declared,
                    value == null ? Json.MISSING : Json.NODES.stringNode(value)));
        });
        return all;
    }

    int depth() {
        return parent == null ? 0 : parent.depth() + 1;
    }

    String parentWord() {
        return parent == null ? "" : parent.word;
    }

    boolean isHeader() {
        return pointer.startsWith(Pointer.HEADER);
    }

    boolean isList() {
        return value.isArray() || (Json.isAbsent(value) && schema.is("array"));
    }

    boolean isObject() {
        return value.isObject() || (Json.isAbsent(value) && schema.is("object"));
    }

    boolean isFlag() {
        return value.isBoolean() || (Json.isAbsent(value) && schema.is("boolean"));
    }

    /** Whether it is a whole number, or may be one. */
    boolean isCount() {
        return Json.isAbsent(value) ? !isList() && !isObject() && !isFlag() : Values.count(value) != null;
    }

    /** Whether the page has something there that is not empty, false, zero or negative. */
    boolean hasValue() {
        return Values.leadsOn(value);
    }

    /** Whether it is a list of objects, as far as can be told. */
    boolean holdsObjects() {
        return (value.isArray() && !value.isEmpty())
                ? value.get(0).isObject()
                : schema.items().is("object");
    }

    /** What the document says of it, in lower case. */
    String description() {
        return Json.text(schema.keyword("description"), "").toLowerCase(Locale.ROOT);
    }

    @Override
    public String toString() {
        return pointer;
    }

    private static void addChildren(@Nullable Member parent, Schema schema, JsonNode value, List<Member> all) {
        Set<String> declared = value.isArray() ? Set.of() : schema.memberNames();
        Stream.concat(declared.stream(), value.propertyNames().stream())
                .distinct()
                .limit(MOST)
                .forEach(name -> all.add(new Member(
                        (parent == null ? "" : parent.pointer) + Json.step(name),
                        Word.inside(parent == null ? "" : parent.word, Word.of(name)),
                        parent,
                        schema.property(name),
                        declared.contains(name),
                        value.path(name))));
    }

    /** In a list of links, each with its relation, the address of the one that is called next. */
    private Optional<Member> nextRelation() {
        if (!word.matches("links?")) {
            return Optional.empty();
        }
        for (JsonNode link : value) {
            for (String relation : List.of("rel", "relation", "name")) {
                String name = Json.text(link.path(relation), "");
                Optional<String> address =
                        Stream.of("href", "url", "uri").filter(link::has).findFirst();
                if (Word.NEXT.is(Word.of(name)) && !name.contains("'") && address.isPresent()) {
                    String list = new Pointer(Setting.PAGING_NEXT_URL, pointer)
                            .steps().stream()
                                    .map(step -> "[" + Json.NODES.stringNode(step) + "]")
                                    .collect(Collectors.joining());
                    return Optional.of(new Member(
                            "$" + list + "[?@." + relation + "=='" + name + "']." + address.get(),
                            "nexturl",
                            this,
                            schema.schemas.any(),
                            false,
                            link.get(address.get())));
                }
            }
        }
        return Optional.empty();
    }
}
