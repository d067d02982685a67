package example;

import com.sun.net.httpserver.HttpServer;
import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.typed.OpenApiInterface;
import java.io.IOException;
import java.net.InetSocketAddress;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.Assert;

/** Calls a server of its own, and prints what kind of application it is and what it got. */
@SpringBootApplication
public class Consumer {
    record Note(String text) {}

    @OpenApiInterface("echo")
    interface Echo {
        Note echo(Note note);
    }

    public static void main(String[] args) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/echo", exchange -> {
            byte[] body = exchange.getRequestBody().readAllBytes();
            exchange.getResponseHeaders().set("Content-Type", "application/json");
            exchange.sendResponseHeaders(
                    "key=k1".equals(exchange.getRequestURI().getQuery()) ? 200 : 401, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
        try (ConfigurableApplicationContext context = SpringApplication.run(
                Consumer.class, "--echo.port=" + server.getAddress().getPort())) {
            Call example = context.getBean(OpenApiClient.class)
                    .operation("echo")
                    .body(new Note("hello"))
                    .example();
            Assert.state(example.preview().curl().contains("key=******"), "the preview shows no masked key");
            System.out.println(context.getClass().getSimpleName() + " got "
                    + context.getBean(Echo.class).echo(new Note("hello")).text());
        } finally {
            server.stop(0);
        }
    }
}
