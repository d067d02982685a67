package launch;

import dev.openapiclient.OpenApiClient;
import java.lang.management.ManagementFactory;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.web.reactive.function.client.WebClient;

/** Starts, makes one call, and prints the milliseconds since the JVM began. */
@SpringBootApplication(proxyBeanMethods = false)
public class Application {
    /** The answer. */
    public record Book(long id, String title) {}

    public static void main(String[] arguments) {
        ApplicationContext context = SpringApplication.run(Application.class, arguments);
        Book book = context.containsBean("books")
                ? context.getBean(OpenApiClient.class)
                        .operation("getBook")
                        .param("id", 7)
                        .blocking()
                        .retrieve(Book.class)
                : context.getBean(WebClient.Builder.class)
                        .build()
                        .get()
                        .uri(context.getEnvironment().getProperty("url") + "/books/{id}", 7)
                        .retrieve()
                        .bodyToMono(Book.class)
                        .block();
        long now = System.currentTimeMillis();
        System.out.println(
                book.title() + " " + (now - ManagementFactory.getRuntimeMXBean().getStartTime()));
        Runtime.getRuntime().halt(0);
    }
}
