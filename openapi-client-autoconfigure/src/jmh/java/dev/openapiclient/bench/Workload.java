package dev.openapiclient.bench;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.LongStream;
import tools.jackson.databind.json.JsonMapper;

/** The data that every contender sends and receives. */
final class Workload {
    static final String SHOP = "north side";
    static final long ID = 4711;
    static final String QUERY = "oak plank";
    static final int LIMIT = 25;
    static final String TRACE = "0af7651916cd43dd";

    /** About 2 KB as JSON. */
    static final Order ORDER = order(20);

    static final byte[] SMALL =
            JsonMapper.shared().writeValueAsBytes(ORDER.items().get(0));
    /** As short as a reply can be, so that the cost is the request's. */
    static final byte[] RECEIPT = JsonMapper.shared().writeValueAsBytes(new Receipt("n1"));

    static final int LARGE_ITEMS = 10_000;
    /** About 1 MB. */
    static final byte[] LARGE = JsonMapper.shared().writeValueAsBytes(order(LARGE_ITEMS));

    private Workload() {}

    record Item(long id, String name, BigDecimal price, String state, List<String> tags) {}

    record Receipt(String name) {}

    record Order(String customer, List<Item> items) {}

    private static Order order(int items) {
        return new Order(
                "ada-17",
                LongStream.rangeClosed(1, items)
                        .mapToObj(id -> new Item(
                                id,
                                "Oak plank, planed, no. " + id,
                                new BigDecimal("12.50"),
                                "new",
                                List.of("wood", "indoor")))
                        .toList());
    }
}
