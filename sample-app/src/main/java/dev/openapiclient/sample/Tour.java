package dev.openapiclient.sample;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.resource.ResourceType;
import dev.openapiclient.sample.Catalog.Book;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;

/** Makes a few calls once the server is up, and prints what they did. */
@Component
final class Tour implements ApplicationRunner {
    private final OpenApiClient books;
    private final Catalog catalog;
    private final Shop shop;
    private final Environment environment;

    Tour(OpenApiClient books, Catalog catalog, Shop shop, Environment environment) {
        this.books = books;
        this.catalog = catalog;
        this.shop = shop;
        this.environment = environment;
    }

    @Override
    public void run(ApplicationArguments arguments) {
        if (!environment.getProperty("shop.tour", Boolean.class, false)) {
            return;
        }
        Call getBook = books.operation("getBook");
        show("The catalog is at", books.baseUrl());
        show(
                "A call by operation id",
                getBook.param("id", 7).retrieve(Book.class).block());
        show("A 404, as empty", getBook.param("id", 1).retrieve(Book.class).blockOptional());
        show("All pages, by interface", catalog.search(null).map(Book::title).toList());
        show(
                "A model in a scope",
                books.scope("/books/{id}")
                                .param("id", 9)
                                .operation("getBook")
                                .blocking()
                                .execute()
                                .model()
                                .getInt("inStock")
                        + " in stock");
        show(
                "A resource, changed",
                ResourceType.of(books, "books", "Book")
                        .operation("getBook")
                        .param("id", 9)
                        .one()
                        .flatMap(book -> book.with("price", 5).call("updateBook"))
                        .block());
        show(
                "An order, mail queued",
                shop.order(7, "ada@shop.example").orElseThrow().title());
        show("A 409, by callback", failure(() -> shop.order(8, "ada@shop.example")));
        show(
                "Refused before sending",
                failure(
                        books.operation("reserveBook").param("id", 7).body(Map.of("quantity", 11, "gift", Map.of()))
                                ::preview));
        show("A preview", books.operation("reserveBook").example().preview().curl());
        String home = "http://127.0.0.1:" + environment.getProperty("local.server.port");
        System.out.printf(
                "%nOpen these, and press Ctrl+C to stop:%n  %s/actuator/openapiclients%n  %<s/actuator/openapiclients/books/reserveBook%n  %<s/stand-in/local/mail/messages%n",
                home);
    }

    private static String failure(Runnable call) {
        try {
            call.run();
            return "no failure";
        } catch (IllegalStateException | InvalidRequestException failure) {
            return String.valueOf(failure.getMessage());
        }
    }

    private static void show(String what, @Nullable Object result) {
        System.out.printf("%-25s %s%n", what + ":", String.valueOf(result).replace("\n", "\n" + " ".repeat(26)));
    }
}
