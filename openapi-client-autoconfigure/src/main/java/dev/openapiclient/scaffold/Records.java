package dev.openapiclient.scaffold;

import dev.openapiclient.mapping.Spelling;
import dev.openapiclient.scaffold.Member.Presence;
import dev.openapiclient.scaffold.Member.Way;
import dev.openapiclient.scaffold.Site.Medium;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Json;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Gives a record its members. */
final class Records {
    private final Types types;

    Records(Types types) {
        this.types = types;
    }

    /** @param branches the objects that it stands for; a member is required only if all of them require it */
    void fill(Declaration record, List<Schema> branches, Site site) {
        Set<String> declared = new LinkedHashSet<>();
        branches.forEach(each -> declared.addAll(each.properties().keySet()));
        Set<String> names = new LinkedHashSet<>(declared);
        // No annotation can give a member the empty name.
        boolean open = names.remove("")
                || branches.stream().anyMatch(each -> isOpen(each) || !declared.containsAll(each.required()));
        Map<String, String> javaNames = JavaNames.distinct(names, JavaNames::member, "");
        javaNames.forEach((wire, name) -> {
            List<Schema> schemas = branches.stream()
                    .map(each -> each.properties().get(wire))
                    .filter(Objects::nonNull)
                    .toList();
            boolean required =
                    branches.stream().allMatch(each -> each.required().contains(wire));
            boolean newTag = record.isFallback && wire.equals(Unions.tagOf(branches.get(0)));
            record.members.add(new Member(
                    wire,
                    name,
                    !name.equals(wire) && !Spelling.member(name, declared).equals(List.of(wire)),
                    newTag ? tag(schemas.get(0)) : types.ofAny(schemas, site.member(record.wanted, wire)),
                    presence(required, schemas, site.medium()),
                    onlyWhen(schemas)));
        });
        if (open) {
            String name = JavaNames.free(
                    "additionalProperties",
                    "",
                    each -> Spelling.member(each, names).isEmpty() && !javaNames.containsValue(each));
            Use map = types.map(branches, site.member(record.wanted, record.wanted + "Value"));
            record.members.add(new Member(name, name, false, map, Presence.REST, null));
        }
    }

    private static Use tag(Schema schema) {
        return new Use.Existing(Types.plain(Facts.type(schema)));
    }

    private static boolean isOpen(Schema object) {
        JsonNode more = object.keyword("additionalProperties");
        return more.isObject()
                || Json.isTrue(more)
                || !object.keyword("patternProperties").isMissingNode();
    }

    private static Presence presence(boolean required, List<Schema> schemas, Medium medium) {
        boolean meansNull = schemas.stream().anyMatch(Facts::meansNull);
        if (medium == Medium.MERGE_PATCH) {
            // RFC 7396: any member may be left out, and null removes one.
            return meansNull || !required ? Presence.THREE_STATES : Presence.OPTIONAL;
        }
        if (medium == Medium.PATCH && meansNull) {
            return Presence.THREE_STATES;
        }
        if (required) {
            return meansNull ? Presence.NULLABLE : Presence.REQUIRED;
        }
        return schemas.stream().anyMatch(Facts::takesNull) ? Presence.EITHER : Presence.OPTIONAL;
    }

    private static @Nullable Way onlyWhen(List<Schema> schemas) {
        return schemas.stream().allMatch(Direction.REQUEST::leavesOut)
                ? Way.RECEIVED
                : schemas.stream().allMatch(Direction.RESPONSE::leavesOut) ? Way.SENT : null;
    }
}
