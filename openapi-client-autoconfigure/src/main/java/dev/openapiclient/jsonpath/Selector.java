package dev.openapiclient.jsonpath;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Picks among the children of a node (RFC 9535, 2.3). */
sealed interface Selector {
    Selector WILDCARD = new Filter((run, child) -> true);

    void select(Run run, JsonNode node, Consumer<Match> found);

    /** The member of an object. */
    record Name(String name) implements Selector {
        @Override
        public void select(Run run, JsonNode node, Consumer<Match> found) {
            JsonNode member = node.get(name);
            if (member != null) {
                found.accept(new Match(node, name, -1, member));
            }
        }
    }

    /** The item of an array, counted from the end if negative. */
    record Index(long index) implements Selector {
        @Override
        public void select(Run run, JsonNode node, Consumer<Match> found) {
            long place = index < 0 ? node.size() + index : index;
            if (node.isArray() && place >= 0 && place < node.size()) {
                found.accept(Match.item(node, (int) place));
            }
        }
    }

    /** Every step-th item from the start to before the end. */
    record Slice(@Nullable Long start, @Nullable Long end, long step) implements Selector {
        @Override
        public void select(Run run, JsonNode node, Consumer<Match> found) {
            if (!node.isArray() || step == 0) {
                return;
            }
            int size = node.size();
            long from = start == null ? (step > 0 ? 0 : size - 1) : bounded(start, size);
            long to = end == null ? (step > 0 ? size : -1) : bounded(end, size);
            for (long i = from; step > 0 ? i < to : i > to; i += step) {
                found.accept(Match.item(node, (int) i));
            }
        }

        private long bounded(long index, int size) {
            int lowest = step > 0 ? 0 : -1;
            return Math.min(Math.max(index < 0 ? size + index : index, lowest), (long) size + lowest);
        }
    }

    /** The members or items that pass a test. */
    record Filter(Expression.Test test) implements Selector {
        @Override
        public void select(Run run, JsonNode node, Consumer<Match> found) {
            node.forEachEntry((name, member) -> {
                if (test.holds(run, member)) {
                    found.accept(new Match(node, name, -1, member));
                }
            });
            for (int i = 0; node.isArray() && i < node.size(); i++) {
                if (test.holds(run, node.get(i))) {
                    found.accept(Match.item(node, i));
                }
            }
        }
    }
}
