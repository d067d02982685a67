package dev.openapiclient.mapping;

import dev.openapiclient.support.Json;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.TokenStreamContext;

/** The root, or the object or array that is being written at one depth. It serves each of them in turn. */
final class Frame extends TokenStreamContext {
    final @Nullable Frame outer;

    Shape shape;
    /** Of an object that stands for a class. Null for a map, a tree or an array. */
    @Nullable
    Members members;
    /** Whether a null here removes a member. Arrays are replaced whole, so within them it does not. */
    boolean patch;
    /** Whether the Java values here are numbers, whatever the application's serializers make of them. */
    boolean holdsNumbers;

    /** The member whose value comes next, if it is one of the class's. */
    @Nullable
    Member member;
    /** The name of the value that comes next. It is written with that value, since the value may be left out. */
    String name = "";

    private @Nullable Frame inner;
    private @Nullable Object value;

    Frame(@Nullable Frame outer, Shape shape, boolean patch) {
        super(TYPE_ROOT, -1);
        this.outer = outer;
        this.shape = shape;
        this.patch = patch;
        this._nestingDepth = outer == null ? 0 : outer._nestingDepth + 1;
    }

    Frame enter(boolean object, Shape entered, @Nullable Members bound, @Nullable Object source) {
        if (inner == null) {
            inner = new Frame(this, entered, false);
        }
        inner._type = object ? TYPE_OBJECT : TYPE_ARRAY;
        inner._index = -1;
        inner.shape = entered;
        inner.members = bound;
        inner.patch = patch && object;
        inner.holdsNumbers = bound == null && holdsNumbers;
        inner.member = null;
        inner.name = "";
        inner.value = source;
        return inner;
    }

    /** The shape of the value that comes next. */
    Shape next() {
        if (member != null) {
            return member.shape();
        }
        return _type == TYPE_OBJECT ? shape.member(name) : _type == TYPE_ARRAY ? shape.item(_index + 1) : shape;
    }

    void count() {
        _index++;
    }

    /** The JSON pointer of the value that comes next. */
    String pointer() {
        StringBuilder pointer = new StringBuilder();
        for (Frame each = this; each.outer != null; each = each.outer) {
            pointer.insert(
                    0, each.inObject() ? Json.step(each.name) : "/" + (each == this ? each._index + 1 : each._index));
        }
        return pointer.toString();
    }

    @Override
    public @Nullable TokenStreamContext getParent() {
        return outer;
    }

    @Override
    public @Nullable String currentName() {
        return inObject() ? name : null;
    }

    @Override
    public @Nullable Object currentValue() {
        return value;
    }

    @Override
    public void assignCurrentValue(@Nullable Object current) {
        value = current;
    }
}
