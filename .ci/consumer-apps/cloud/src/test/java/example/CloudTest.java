package example;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.cloud.context.refresh.ContextRefresher;
import org.springframework.context.ConfigurableApplicationContext;

class CloudTest {
    @Test
    void callsAreBalancedAndTakeUpARefresh(@TempDir Path folder) throws IOException {
        List<String> seen = new CopyOnWriteArrayList<>();
        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/", exchange -> {
            seen.add(exchange.getRequestURI() + " " + exchange.getRequestHeaders().getFirst("X-Api-Key"));
            exchange.sendResponseHeaders(204, -1);
            exchange.close();
        });
        server.start();
        String key = "openapi.clients.books.credentials.apiKey.token=";
        String url = "\nopenapi.clients.books.base-url=";
        Path file = Files.writeString(folder.resolve("live.properties"), key + "k1");
        try (ConfigurableApplicationContext context = SpringApplication.run(
                Application.class,
                "--spring.config.additional-location=" + file.toUri(),
                "--spring.cloud.discovery.client.simple.instances.book-service[0].uri=http://127.0.0.1:"
                        + server.getAddress().getPort())) {
            Call call = context.getBean(OpenApiClient.class).operation("getBook").param("id", 7);
            call.blocking().execute();
            for (String next : List.of(key + "k2" + url + "http://book-service/v2", key + "k3" + url)) {
                Files.writeString(file, next);
                context.getBean(ContextRefresher.class).refresh();
                call.blocking().execute();
            }
        } finally {
            server.stop(0);
        }
        assertThat(seen).containsExactly("/v1/books/7 k1", "/v2/books/7 k2", "/v2/books/7 k2");
    }
}
