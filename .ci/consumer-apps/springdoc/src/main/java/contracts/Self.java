package contracts;

import dev.openapiclient.typed.OpenApiInterface;

/** Outside the application's own package. */
@OpenApiInterface("self")
public interface Self {
    record Book(long id, String title) {}

    Book getBook(long id);
}
