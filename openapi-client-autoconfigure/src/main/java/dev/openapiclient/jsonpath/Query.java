package dev.openapiclient.jsonpath;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;

/** Segments, applied in turn to the root or to the node that a filter is looking at. */
record Query(boolean absolute, List<Segment> segments) {
    /** Selectors for the children of a node, or for those of all its descendants too. */
    record Segment(boolean descendants, List<Selector> selectors) {
        boolean isSingular() {
            return !descendants
                    && selectors.size() == 1
                    && (selectors.get(0) instanceof Selector.Name || selectors.get(0) instanceof Selector.Index);
        }

        void select(Run run, JsonNode node, Consumer<Match> found) {
            run.step();
            for (Selector selector : selectors) {
                selector.select(run, node, found);
            }
            if (descendants) {
                for (JsonNode child : node) {
                    if (child.isContainer()) {
                        select(run, child, found);
                    }
                }
            }
        }
    }

    boolean isSingular() {
        return segments.stream().allMatch(Segment::isSingular);
    }

    List<Match> select(Run run, JsonNode current) {
        List<Match> matches = List.of(new Match(null, null, -1, absolute ? run.root : current));
        for (Segment segment : segments) {
            List<Match> next = new ArrayList<>();
            for (Match match : matches) {
                segment.select(run, match.node(), found -> {
                    run.step();
                    next.add(found);
                });
            }
            matches = next;
        }
        return matches;
    }
}
