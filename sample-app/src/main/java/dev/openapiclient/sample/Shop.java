package dev.openapiclient.sample;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.background.BackgroundCalls;
import dev.openapiclient.sample.Catalog.Book;
import dev.openapiclient.schema.Model;
import java.util.Optional;
import org.springframework.stereotype.Service;

/** Takes orders: reserves a book now, and mails the receipt in the background. */
@Service
final class Shop {
    private final Catalog catalog;
    private final OpenApiClient mail;
    private final BackgroundCalls background;

    Shop(Catalog catalog, OpenApiClient mail, BackgroundCalls background) {
        this.catalog = catalog;
        this.mail = mail;
        this.background = background;
    }

    /** The book that was ordered; empty if there is no such book. */
    Optional<Book> order(long bookId, String customer) {
        Optional<Book> found = catalog.getBook(bookId);
        found.ifPresent(book -> {
            catalog.reserveBook(bookId, new Catalog.Reservation(1));
            background.submit(mail.operation("sendMail").body(receipt(mail, customer, book.title())));
        });
        return found;
    }

    /** A body without a class. The sender comes from the schema's default. */
    static Model receipt(OpenApiClient mail, String customer, String title) {
        return mail.model("Message")
                .with("to", customer)
                .with("subject", "Your order: " + title)
                .withDefaults();
    }
}
