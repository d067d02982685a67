package dev.openapiclient.mapping;

import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Json;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.SerializedString;

/** One member of a class, at its place in an object's schema. */
final class Member {
    final Layout.Property property;
    /** Its name on the wire. */
    final String name;

    /** The mapper's name for it. Interned, as Jackson's names are, so that comparing them ends at the references. */
    final String ownName;

    final SerializedString encoded;
    /** Whether the schema names it. */
    final boolean declared;

    final boolean holdsNumbers;
    /** Whether its type tells null from unset, so that a null is meant. */
    final boolean hasThreeStates;

    private final Shape owner;
    // Each is made at first use, since a schema may hold itself. A race makes it twice, which is harmless.
    private volatile @Nullable Shape shape;
    private final @Nullable Boolean[] takesNull = new Boolean[2];

    Member(Layout.Property property, String name, Shape owner) {
        this.property = property;
        this.name = name.intern();
        this.ownName = property.name().intern();
        this.encoded = new SerializedString(name);
        this.owner = owner;
        this.declared = owner.names.contains(name);
        this.holdsNumbers = property.holdsNumbers();
        this.hasThreeStates = ThreeStates.is(property.type().getRawClass());
    }

    /** A class cannot leave a member out, so there null means absent unless the schema gives it a meaning. */
    static boolean takesNull(Shape owner, String name, Direction direction) {
        Schema member = owner.member(name).schema;
        return member.roots.isEmpty()
                ? owner.names.isEmpty()
                : !direction.leavesOut(member) && member.accepts(Json.NODES.nullNode(), direction);
    }

    boolean takesNull(Direction direction) {
        Boolean known = takesNull[direction.ordinal()];
        if (known == null) {
            takesNull[direction.ordinal()] = known = takesNull(owner, name, direction);
        }
        return known;
    }

    Shape shape() {
        Shape known = shape;
        if (known == null) {
            shape = known = owner.member(name);
        }
        return known;
    }
}
