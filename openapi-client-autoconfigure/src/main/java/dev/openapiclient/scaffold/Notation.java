package dev.openapiclient.scaffold;

import dev.openapiclient.scaffold.Member.Presence;
import dev.openapiclient.schema.Model;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a type where it is used, and imports what that needs. */
final class Notation {
    private static final Map<Class<?>, String> PRIMITIVES =
            Map.of(Integer.class, "int", Long.class, "long", Boolean.class, "boolean");

    final Imports imports = new Imports();

    /** @param onlySent whether the user makes the value. A map is easier to make than a model */
    String type(Use use, boolean onlySent) {
        if (use instanceof Use.Container container) {
            String content = container.holdsNull()
                    ? nullable(container.content(), onlySent)
                    : type(container.content(), onlySent);
            return imports.of(container.type()) + (container.type() == List.class ? "<" : "<String, ") + content + ">";
        }
        if (use instanceof Use.Untyped untyped) {
            return !onlySent
                    ? imports.of(Model.class)
                    : untyped.isObject() ? imports.of(Map.class) + "<String, Object>" : "Object";
        }
        if (use instanceof Use.Loose loose) {
            return "Object /* " + loose.hint() + " */";
        }
        if (use instanceof Use.Declared declared) {
            Declaration kept = declared.declaration().kept;
            return kept.isText() ? "String" : kept.name;
        }
        return imports.of(((Use.Existing) use).type());
    }

    /** The type of a member or an argument. */
    String of(Member member, boolean mayLack, boolean onlySent) {
        if (member.hasThreeStates()) {
            return imports.of("org.openapitools.jackson.nullable.JsonNullable") + "<" + type(member.type(), onlySent)
                    + ">";
        }
        if (mayLack && member.presence() != Presence.REST) {
            return nullable(member.type(), onlySent);
        }
        return member.type() instanceof Use.Existing existing && PRIMITIVES.containsKey(existing.type())
                ? PRIMITIVES.get(existing.type())
                : type(member.type(), onlySent);
    }

    String annotation(Class<?> type) {
        return "@" + imports.of(type);
    }

    String annotation(Class<?> type, String value) {
        return annotation(type) + "(" + JavaText.literal(value) + ")";
    }

    String nullable(Use use, boolean onlySent) {
        String type = type(use, onlySent);
        String annotation = annotation(Nullable.class);
        return type.equals("byte[]") ? "byte " + annotation + " []" : annotation + " " + type;
    }
}
