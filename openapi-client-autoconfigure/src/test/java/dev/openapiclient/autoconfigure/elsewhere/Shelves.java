package dev.openapiclient.autoconfigure.elsewhere;

import dev.openapiclient.typed.OpenApiInterface;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.service.annotation.DeleteExchange;

/** An interface outside the package of the application that scans for it. */
@OpenApiInterface("books")
public interface Shelves {
    @DeleteExchange("/books/{id}")
    void deleteBook(@PathVariable long id);
}
