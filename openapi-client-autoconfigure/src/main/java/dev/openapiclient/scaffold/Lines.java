package dev.openapiclient.scaffold;

import java.util.ArrayList;
import java.util.List;

/** Indented lines of source. */
final class Lines {
    private static final int WIDTH = 120;
    private static final String STEP = "    ";

    private final StringBuilder text = new StringBuilder();
    private String indent = "";
    private boolean atStartOfBlock = true;

    void add(String line) {
        text.append(indent).append(line).append('\n');
        atStartOfBlock = false;
    }

    /** An empty line, unless a block has just begun. */
    void gap() {
        if (!atStartOfBlock) {
            text.append('\n');
        }
    }

    void comment(String sentence) {
        if (!sentence.isEmpty()) {
            add(JavaText.javadoc(sentence));
        }
    }

    /** On one line if it fits, and else each item on its own. */
    void list(String start, List<String> items, String end) {
        String line = start + String.join(", ", items) + end;
        String below = "\n" + indent + STEP + STEP;
        add(fits(line) || items.isEmpty() ? line : start + below + String.join("," + below, items) + end);
    }

    /** As many items on each line as fit. */
    void fill(List<String> items) {
        String line = "";
        for (String item : items) {
            if (!line.isEmpty() && !fits(line + ", " + item + ",")) {
                add(line + ",");
                line = "";
            }
            line = line.isEmpty() ? item : line + ", " + item;
        }
        add(line);
    }

    /** On one line if it fits, and else with the items filling the lines below. */
    void wrapped(String start, List<String> items, String end) {
        String line = start + String.join(", ", items) + end;
        if (fits(line) || items.isEmpty()) {
            add(line);
            return;
        }
        add(start);
        String before = indent;
        indent += STEP + STEP;
        List<String> closed = new ArrayList<>(items);
        closed.set(items.size() - 1, items.get(items.size() - 1) + end);
        fill(closed);
        indent = before;
    }

    boolean fits(String line) {
        return indent.length() + line.length() <= WIDTH;
    }

    /** The inside of a block whose first line has been added, and its closing brace. */
    void block(Runnable inside) {
        String before = indent;
        indent += STEP;
        atStartOfBlock = true;
        inside.run();
        indent = before;
        add("}");
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
