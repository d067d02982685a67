package dev.openapiclient.sample;

import dev.openapiclient.typed.OpenApiInterface;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** Implemented by the client "books", and checked against its document at start-up. */
@OpenApiInterface("books")
interface Catalog {
    Optional<Book> getBook(long id);

    Flux<Book> search(@Nullable String q);

    void reserveBook(long id, Reservation reservation);

    record Reservation(int quantity) {}
}
