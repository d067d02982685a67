package dev.openapiclient.jsonpath;

import tools.jackson.databind.JsonNode;

/** One evaluation. It counts its steps, since a few descendant segments in a row multiply the work. */
final class Run {
    /** A walk over the largest public documents takes about two million. */
    private static final long MOST_STEPS = 30_000_000;

    final JsonNode root;
    private long steps;

    Run(JsonNode root) {
        this.root = root;
    }

    void step() {
        if (++steps > MOST_STEPS) {
            throw new IllegalArgumentException("it takes more than " + MOST_STEPS + " steps");
        }
    }
}
