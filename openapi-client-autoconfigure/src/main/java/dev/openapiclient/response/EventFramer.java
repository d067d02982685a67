package dev.openapiclient.response;

import dev.openapiclient.codec.Trees;
import dev.openapiclient.support.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The events of a {@code text/event-stream}, each as its lines. */
final class EventFramer extends Framer {
    private static final byte[] LINE_END = {'\n'};

    private final EventPosition position;
    private boolean atLineStart = true;
    private boolean afterReturn;

    EventFramer(long limit, EventPosition position) {
        super(limit);
        this.position = position;
    }

    /** The fields that an event has, of {@code data}, {@code event}, {@code id} and {@code retry}. */
    static ObjectNode parse(byte[] lines) {
        ObjectNode event = Json.NODES.objectNode();
        List<String> data = new ArrayList<>();
        for (String line : Trees.text(lines, null).split("\n")) {
            String[] field = line.split(": ?", 2);
            String value = field.length < 2 ? "" : field[1];
            if (field[0].equals("data")) {
                data.add(value);
            } else if (field[0].equals("event") || (field[0].equals("id") && value.indexOf(0) < 0)) {
                event.put(field[0], value);
            } else if (field[0].equals("retry") && value.matches("\\d{1,15}")) {
                event.put("retry", Long.parseLong(value));
            }
        }
        return data.isEmpty() ? event : event.put("data", String.join("\n", data));
    }

    /** Several APIs end a stream of JSON events with this one, which is not JSON. */
    static boolean isDone(JsonNode event) {
        return Json.text(event.path("data"), "").strip().equals("[DONE]");
    }

    @Override
    void feed(byte[] chunk, Consumer<byte[]> items) {
        int start = 0;
        for (int i = 0; i < chunk.length; i++) {
            byte b = chunk[i];
            if (b == '\r' || b == '\n') {
                hold(chunk, start, i);
                start = i + 1;
                if (b == '\r' || !afterReturn) {
                    endLine(items);
                }
            } else {
                atLineStart = false;
            }
            afterReturn = b == '\r';
        }
        hold(chunk, start, chunk.length);
    }

    @Override
    void end(Consumer<byte[]> items) {
        byte[] rest = take();
        ObjectNode event = parse(rest);
        boolean begun = event.has("data")
                || event.has("event")
                || (!atLineStart
                        && !Trees.text(rest, null).replaceFirst("(?s).*\n", "").matches(":.*|\\s*"));
        if (isDone(event)) {
            items.accept(rest);
        } else if (begun && !position.canResume()) {
            // A browser discards an event that lacks its blank line, but then asks for it again.
            throw new IllegalArgumentException(CUT);
        }
    }

    private void endLine(Consumer<byte[]> items) {
        if (atLineStart) {
            emit(items);
        } else {
            hold(LINE_END, 0, 1);
        }
        atLineStart = true;
    }
}
