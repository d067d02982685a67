package dev.openapiclient.background;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Programs;
import java.io.IOException;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** Instances of an application that share a PostgreSQL database, whose URL is in {@code POSTGRES_URL}. */
public final class Workers {
    private Workers() {}

    /** A worker for the server at the given URL. It ends with its input. */
    public static void main(String[] arguments) throws IOException {
        ConfigurableApplicationContext app = start(arguments[0], 10);
        System.in.read();
        app.close();
    }

    public static ConfigurableApplicationContext start(String serverUrl, int concurrency) {
        String database = System.getenv("POSTGRES_URL");
        assertThat(database).as("POSTGRES_URL, which .ci/run sets").isNotBlank();
        return Apps.start(
                WebApplicationType.NONE,
                """
                spring.datasource.url: '%s'
                logging.level.root: warn
                openapi:
                  clients.books: {spec: 'classpath:books.yaml', base-url: '%s'}
                  background:
                    initialize-schema: always
                    polling-interval: 100ms
                    heartbeat-interval: 1s
                    queues: {default.concurrency: %d, other.concurrency: %d}
                """.formatted(database, serverUrl, concurrency, Math.min(concurrency, 2)),
                Database.class);
    }

    /** A worker in a process of its own. */
    public static Process spawn(String serverUrl) throws IOException {
        return Programs.java("256m", Workers.class, serverUrl)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
    }

    @Configuration(proxyBeanMethods = false)
    static class Database {
        @Bean
        com.zaxxer.hikari.HikariDataSource dataSource(Environment environment) {
            com.zaxxer.hikari.HikariDataSource pool = new com.zaxxer.hikari.HikariDataSource();
            pool.setJdbcUrl(environment.getProperty("spring.datasource.url"));
            return pool;
        }
    }
}
