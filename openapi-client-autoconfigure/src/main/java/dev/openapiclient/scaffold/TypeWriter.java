package dev.openapiclient.scaffold;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonEnumDefaultValue;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeName;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.openapiclient.mapping.FallbackSubtype;
import dev.openapiclient.mapping.Spelling;
import dev.openapiclient.scaffold.Declaration.Kind;
import dev.openapiclient.scaffold.Member.Presence;
import dev.openapiclient.scaffold.Member.Way;
import dev.openapiclient.support.Names;
import dev.openapiclient.typed.Param;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Writes the declarations of a file. */
final class TypeWriter {
    /** A constructor takes 254 slots, and a {@code long} fills two. */
    private static final int MOST_SLOTS = 254;
    /** With so many optional members a record that is sent gets a builder, and an argument with half as many. */
    private static final int MANY_OPTIONAL = 10;

    private final Lines out;
    private final Notation notation;
    private final List<Declaration> all;

    TypeWriter(Lines out, Notation notation, List<Declaration> all) {
        this.out = out;
        this.notation = notation;
        this.all = all;
    }

    void write(Declaration type) {
        out.gap();
        out.comment(type.comment);
        if (type.isFallback) {
            out.add(notation.annotation(FallbackSubtype.class));
        }
        if (type.branchName != null
                && !type.supertypes.isEmpty()
                && !Names.uniform(type.name).equals(Names.uniform(type.branchName))) {
            out.add(notation.annotation(JsonTypeName.class, type.branchName));
        }
        switch (type.kind) {
            case ENUM -> constants(type);
            case SEALED -> sealed(type);
            case RECORD, PARAMETERS, WRAPPER -> record(type);
        }
    }

    private void sealed(Declaration type) {
        List<Declaration> inner = all.stream()
                .filter(each -> each.outer != null && each.outer.kept == type)
                .toList();
        out.add("sealed interface " + type.name + (inner.isEmpty() ? " {}" : " {"));
        if (!inner.isEmpty()) {
            out.block(() -> {
                accessors(type).forEach(each -> {
                    out.gap();
                    out.add(each + "();");
                });
                inner.forEach(this::write);
            });
        }
    }

    /** The members that every subtype has alike, as the heirs of a parent do. */
    private List<String> accessors(Declaration sealed) {
        List<Declaration> subtypes = sealed.subtypes.stream()
                .map(each -> each.kept)
                .filter(each -> each.supertypes.contains(sealed))
                .toList();
        if (subtypes.stream().anyMatch(each -> each.kind != Kind.RECORD || isTooLarge(each)) || sealed.isOnlySent()) {
            return List.of();
        }
        List<List<String>> variables = subtypes.stream()
                .map(type ->
                        type.shown().stream().map(each -> variable(type, each)).toList())
                .toList();
        return variables.get(0).stream()
                .filter(variable -> variables.stream().allMatch(each -> each.contains(variable)))
                .toList();
    }

    private boolean isTooLarge(Declaration record) {
        return record.shown().stream()
                        .mapToInt(each -> typeOf(record, each).equals("long") ? 2 : 1)
                        .sum()
                > MOST_SLOTS;
    }

    private void constants(Declaration type) {
        Map<String, String> names = JavaNames.distinct(type.values, JavaNames::constant, "_");
        List<String> constants = new ArrayList<>();
        names.forEach((value, name) -> constants.add(
                Spelling.constant(name, type.values).equals(List.of(value))
                        ? name
                        : notation.annotation(JsonProperty.class, value) + " " + name));
        if (type.ways.contains(Way.RECEIVED)) {
            boolean taken = names.containsValue("UNKNOWN")
                    || !Spelling.constant("UNKNOWN", type.values).isEmpty();
            String name = JavaNames.free(
                    taken ? "UNRECOGNIZED" : "UNKNOWN",
                    "_",
                    each -> !names.containsValue(each)
                            && Spelling.constant(each, type.values).isEmpty());
            constants.add(notation.annotation(JsonEnumDefaultValue.class) + " " + name);
        }
        String start = "enum " + type.name + supertypes(type) + " {";
        String line = start + " " + String.join(", ", constants) + " }";
        if (out.fits(line)) {
            out.add(line);
        } else {
            out.add(start);
            out.block(() -> out.fill(constants));
        }
    }

    private void record(Declaration type) {
        List<Member> members = type.shown();
        // The client sends null where the schema allows it, and an optional member that was not set should be left out.
        List<Member> leftOut =
                members.stream().filter(each -> omitsNull(type, each)).toList();
        boolean forAll = leftOut.size() > 1 && members.stream().noneMatch(each -> each.presence() == Presence.NULLABLE);
        if (forAll) {
            out.add(nonNull());
        }
        List<String> annotations = members.stream()
                .map(each -> annotations(type, each) + (!forAll && leftOut.contains(each) ? nonNull() + " " : ""))
                .toList();
        boolean tooMany = isTooLarge(type);
        List<String> components = new ArrayList<>();
        for (int i = 0; i < members.size(); i++) {
            components.add(annotations.get(i) + (tooMany ? "public " : "") + variable(type, members.get(i)));
        }
        if (tooMany) {
            out.add("final class " + type.name + supertypes(type) + " {");
            out.block(() -> components.forEach(each -> out.add(each + ";")));
            return;
        }
        long optional = members.stream().filter(type::mayLack).count();
        boolean built =
                type.ways.contains(Way.SENT) && optional >= (type.isArgument ? MANY_OPTIONAL / 2 : MANY_OPTIONAL);
        out.list("record " + type.name + "(", components, ")" + supertypes(type) + (built ? " {" : " {}"));
        if (built) {
            out.block(() -> builder(type, members));
        }
    }

    /** Its constructor takes the required members, so that none can be forgotten. */
    private void builder(Declaration type, List<Member> members) {
        List<Member> required =
                members.stream().filter(each -> isNeeded(type, each)).toList();
        List<Member> settable = members.stream()
                .filter(each -> !required.contains(each) && each.onlyWhen() != Way.RECEIVED)
                .toList();
        out.add("public static final class Builder {");
        out.block(() -> {
            required.forEach(each -> out.add("private final " + variable(type, each) + ";"));
            settable.forEach(each -> out.add("private " + variable(type, each) + initial(each) + ";"));
            if (!required.isEmpty()) {
                out.gap();
                out.list(
                        "public Builder(",
                        required.stream().map(each -> variable(type, each)).toList(),
                        ") {");
                out.block(() -> required.forEach(each -> out.add("this." + each.name() + " = " + each.name() + ";")));
            }
            out.gap();
            settable.forEach(each -> setter(type, each));
            out.gap();
            out.add("public " + type.name + " build() {");
            out.block(() -> out.wrapped(
                    "return new " + type.name + "(",
                    members.stream()
                            .map(each -> each.onlyWhen() == Way.RECEIVED ? "null" : each.name())
                            .toList(),
                    ");"));
        });
    }

    private void setter(Declaration type, Member member) {
        boolean three = member.hasThreeStates();
        String taken = three
                ? notation.nullable(member.type(), type.isOnlySent())
                : notation.type(member.type(), type.isOnlySent());
        String field = member.name().equals("value") ? "this.value" : member.name();
        out.add("public Builder " + member.name() + "(" + taken + " value) { " + field + " = "
                + (three ? "JsonNullable.of(value)" : "value") + "; return this; }");
    }

    private static String initial(Member member) {
        return member.hasThreeStates()
                ? " = JsonNullable.undefined()"
                : member.presence() == Presence.REST ? " = Map.of()" : "";
    }

    private static boolean isNeeded(Declaration type, Member member) {
        return !type.mayLack(member)
                || (member.presence() == Presence.NULLABLE && member.onlyWhen() != Way.RECEIVED)
                || (member.presence() == Presence.REQUIRED && member.onlyWhen() == Way.SENT);
    }

    private static boolean omitsNull(Declaration type, Member member) {
        return type.ways.contains(Way.SENT)
                && member.onlyWhen() != Way.RECEIVED
                && member.presence() == Presence.EITHER;
    }

    private String annotations(Declaration type, Member member) {
        if (type.kind == Kind.WRAPPER) {
            return notation.annotation(JsonValue.class) + " ";
        }
        if (member.presence() == Presence.REST) {
            return notation.annotation(JsonAnyGetter.class) + " " + notation.annotation(JsonAnySetter.class) + " ";
        }
        return member.annotated()
                ? notation.annotation(type.kind == Kind.PARAMETERS ? Param.class : JsonProperty.class, member.wire())
                        + " "
                : "";
    }

    private String nonNull() {
        return notation.annotation(JsonInclude.class) + "(JsonInclude.Include.NON_NULL)";
    }

    private String variable(Declaration type, Member member) {
        return typeOf(type, member) + " " + member.name();
    }

    private String typeOf(Declaration type, Member member) {
        return notation.of(member, type.mayLack(member), type.isOnlySent());
    }

    private static String supertypes(Declaration type) {
        return type.supertypes.isEmpty()
                ? ""
                : type.supertypes.stream().map(each -> each.name).collect(Collectors.joining(", ", " implements ", ""));
    }
}
