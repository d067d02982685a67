package dev.openapiclient.response;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Whatever the bytes, a framer finds the same items, or the same fault, wherever the chunks end. */
class FramingProperties {
    private static final List<String> PIECES = List.of(
            "\r", "\n", "\r\n", "\n\n", " ", "[", "]", "{", "}", ",", "\"", "\\", "1", "é", "\u001E", "\uFEFF",
            "data: ", "{}");
    private static final List<Supplier<Framer>> FRAMERS = List.of(
            () -> new JsonFramer(true, 999),
            () -> new JsonFramer(false, 999),
            () -> new LineFramer(LineFramer.Lines.ALL, true, 999),
            () -> new LineFramer(LineFramer.Lines.FILLED, false, 999),
            () -> new LineFramer(LineFramer.Lines.JSON, false, 999),
            () -> new EventFramer(999, new EventPosition(false, null)));

    @Property(tries = 3000, seed = "14")
    void chunksDoNotMatter(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] body = random.ints(random.nextInt(14), 0, PIECES.size())
                .mapToObj(PIECES::get)
                .collect(Collectors.joining())
                .getBytes(UTF_8);
        for (Supplier<Framer> framer : FRAMERS) {
            assertThat(frames(framer.get(), body, 1 + random.nextInt(3))).isEqualTo(frames(framer.get(), body, 999));
        }
    }

    private static List<String> frames(Framer framer, byte[] body, int size) {
        List<String> found = new ArrayList<>();
        Consumer<byte[]> items = item -> found.add(Arrays.toString(item));
        try {
            for (int from = 0; from < body.length; from += size) {
                framer.feed(Arrays.copyOfRange(body, from, Math.min(body.length, from + size)), items);
            }
            framer.end(items);
        } catch (IllegalArgumentException fault) {
            found.add(fault.getMessage());
        }
        return found;
    }
}
