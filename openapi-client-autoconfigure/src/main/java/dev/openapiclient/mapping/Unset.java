package dev.openapiclient.mapping;

import tools.jackson.databind.node.NullNode;

/** The null of a class's member that is not set. A model that holds it may later be sent as a merge patch. */
final class Unset extends NullNode {
    static final Unset MEMBER = new Unset();

    private static final long serialVersionUID = 1L;

    private Unset() {}
}
