package dev.openapiclient.scaffold;

import org.jspecify.annotations.Nullable;

/**
 * A component of a record, or an argument of a method.
 *
 * @param wire its name in the document
 * @param name its name in Java
 * @param annotated whether the Java name alone would not find it
 * @param onlyWhen null unless it travels one way only
 */
record Member(
        String wire,
        String name,
        boolean annotated,
        Use type,
        Presence presence,
        @Nullable Way onlyWhen) {
    /** Whether a value has to be there, and what null means. */
    enum Presence {
        REQUIRED,
        /** It is always there, and may be null. */
        NULLABLE,
        /** It may be absent, and is never null. */
        OPTIONAL,
        /** It may be absent or null. A Java null stands for absent. */
        EITHER,
        /** A change, in which absent and null mean different things. */
        THREE_STATES,
        /** The members that the schema does not name. */
        REST
    }

    /** Which way a value travels. */
    enum Way {
        SENT,
        RECEIVED
    }

    boolean hasThreeStates() {
        return presence == Presence.THREE_STATES;
    }

    Member with(Use other) {
        return new Member(wire, name, annotated, other, presence, onlyWhen);
    }
}
