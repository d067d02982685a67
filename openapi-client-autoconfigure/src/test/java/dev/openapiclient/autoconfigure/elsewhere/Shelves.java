package dev.openapiclient.autoconfigure.elsewhere;

import dev.openapiclient.typed.OpenApiInterface;

/** An interface outside the package of the application that scans for it. */
@OpenApiInterface("books")
public interface Shelves {
    void deleteBook(long id);
}
