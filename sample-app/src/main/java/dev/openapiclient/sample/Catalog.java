package dev.openapiclient.sample;

import dev.openapiclient.typed.OpenApiInterface;
import dev.openapiclient.typed.Operation;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Implemented by the client "books", and checked against its document at start-up. It began as the output of
 * {@code Scaffold --client books --type dev.openapiclient.sample.Catalog search getBook reserveBook}. Since then
 * {@code getBook} has got its {@code Optional}, and what the shop does not need has been deleted.
 */
@OpenApiInterface("books")
interface Catalog {
    /** Find books by title. */
    @Operation(paginate = true)
    Stream<Book> search(@Nullable String q);

    /** Get one book. */
    Optional<Book> getBook(long id);

    /** Set copies aside for a customer. */
    void reserveBook(long id, Reservation body);

    record Book(long id, String title, BigDecimal price) {}

    record Reservation(long quantity) {}
}
