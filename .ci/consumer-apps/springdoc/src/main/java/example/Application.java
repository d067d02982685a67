package example;

import dev.openapiclient.typed.OpenApiInterface;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

@SpringBootApplication
@RestController
public class Application {
    record Book(long id, String title) {}

    @OpenApiInterface("self")
    interface Self {
        Book getBook(long id);
    }

    @GetMapping("/books/{id}")
    Book getBook(@PathVariable long id) {
        return new Book(id, "Emma");
    }
}
