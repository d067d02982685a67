package dev.openapiclient.scaffold;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A Java type where it is used: as a member, an argument or a result. */
sealed interface Use {

    /** A class of the JDK or of a library. */
    record Existing(Class<?> type) implements Use {
        static final Use OBJECT = new Existing(Object.class);
        static final Use STRING = new Existing(String.class);
    }

    /** A type that the file declares. */
    record Declared(Declaration declaration) implements Use {}

    /** A {@link List}, or a {@link Map} with text for keys. */
    record Container(Class<?> type, Use content, boolean holdsNull) implements Use {}

    /** A value of one of several JSON types, which the hint names. */
    record Loose(String hint) implements Use {}

    /** A value that gets no type of its own, such as one below the depth. */
    record Untyped(boolean isObject) implements Use {}

    /** The declared type that this is or holds. */
    default @Nullable Declaration declared() {
        return this instanceof Container container
                ? container.content().declared()
                : this instanceof Declared own ? own.declaration().kept : null;
    }
}
