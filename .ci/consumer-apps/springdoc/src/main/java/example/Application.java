package example;

import contracts.Self.Book;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

@SpringBootApplication(scanBasePackages = {"example", "contracts"})
@RestController
public class Application {
    @GetMapping("/books/{id}")
    Book getBook(@PathVariable long id) {
        return new Book(id, "Emma");
    }
}
