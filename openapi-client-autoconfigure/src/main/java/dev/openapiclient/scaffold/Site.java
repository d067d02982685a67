package dev.openapiclient.scaffold;

import dev.openapiclient.support.Names;

/**
 * A place at which a schema needs a Java type.
 *
 * @param owner the name of the type or the operation that the place is in
 * @param name what a type is called here if its schema has no name
 * @param depth how many levels of records may still follow
 * @param nesting how many lists and maps stand between the owner and here
 */
record Site(String owner, String name, Medium medium, int depth, int nesting) {
    /** What carries the value, as far as that changes its type. */
    enum Medium {
        PLAIN,
        /** It may hold files, and an empty text is its way to write null. */
        FORM,
        PATCH,
        MERGE_PATCH
    }

    Site member(String ownerName, String member) {
        return new Site(ownerName, member, medium, depth - 1, 0);
    }

    /** A list is replaced whole, so its items are no changes. */
    Site item() {
        return new Site(owner, Names.singular(name), medium == Medium.FORM ? medium : Medium.PLAIN, depth, nesting + 1);
    }

    Site value() {
        return new Site(owner, Names.singular(name), medium, depth, nesting + 1);
    }

    Site named(String other) {
        return new Site(owner, other, medium, depth, nesting);
    }

    Site at(int otherDepth) {
        return new Site(owner, name, medium, otherDepth, nesting);
    }
}
