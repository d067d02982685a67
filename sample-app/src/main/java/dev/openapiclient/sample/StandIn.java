package dev.openapiclient.sample;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Plays the two remote APIs, in every environment. */
@RestController
@RequestMapping("/stand-in/{environment}")
final class StandIn {
    private static final int PAGE_SIZE = 2;

    final List<Map<String, Object>> outbox = new CopyOnWriteArrayList<>();

    private final Map<Long, Map<String, Object>> books = new ConcurrentSkipListMap<>(Map.of(
            7L,
            book(7, "Emma", "8.50", 3),
            8L,
            book(8, "Middlemarch", "11.00", 0),
            9L,
            book(9, "Moby-Dick", "9.25", 5)));

    @GetMapping("/catalog/books")
    Map<String, Object> search(
            @RequestParam(defaultValue = "") String q, @RequestParam(defaultValue = "0") int pageToken) {
        List<Map<String, Object>> rest = books.values().stream()
                .filter(book -> String.valueOf(book.get("title")).contains(q))
                .skip(pageToken)
                .toList();
        return rest.size() <= PAGE_SIZE
                ? Map.of("books", rest)
                : Map.of("books", rest.subList(0, PAGE_SIZE), "nextPageToken", String.valueOf(pageToken + PAGE_SIZE));
    }

    @GetMapping("/catalog/books/{id}")
    ResponseEntity<Map<String, Object>> get(@PathVariable long id) {
        return ResponseEntity.ofNullable(books.get(id));
    }

    @PutMapping("/catalog/books/{id}")
    Map<String, Object> update(@PathVariable long id, @RequestBody Map<String, Object> book) {
        books.put(id, book);
        return book;
    }

    @PostMapping("/catalog/books/{id}/reservations")
    ResponseEntity<Void> reserve(@PathVariable long id) {
        boolean soldOut =
                books.getOrDefault(id, Map.of()).getOrDefault("in_stock", 0).equals(0);
        return ResponseEntity.status(soldOut ? HttpStatus.CONFLICT : HttpStatus.NO_CONTENT)
                .build();
    }

    @PostMapping("/mail/messages")
    @ResponseStatus(HttpStatus.ACCEPTED)
    void send(@RequestBody Map<String, Object> message) {
        outbox.add(message);
    }

    @GetMapping("/mail/messages")
    List<Map<String, Object>> sent() {
        return outbox;
    }

    private static Map<String, Object> book(long id, String title, String price, int inStock) {
        return Map.of("id", id, "title", title, "price", new BigDecimal(price), "in_stock", inStock);
    }
}
