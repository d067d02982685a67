package dev.openapiclient.background;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Programs;
import java.io.IOException;
import java.util.List;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** Instances of an application that share a database server. */
public final class Workers {
    /** The variables that hold the servers' URLs. */
    public static final String POSTGRES = "POSTGRES_URL";

    public static final String MARIADB = "MARIADB_URL";

    private Workers() {}

    /** A worker, given the URLs of the database and of the server. It ends with its input. */
    public static void main(String[] arguments) throws IOException {
        ConfigurableApplicationContext app = start(arguments[0], arguments[1], 10);
        System.in.read();
        app.close();
    }

    public static String database(String variable) {
        String url = System.getenv(variable);
        assertThat(url).as(variable + ", which .ci/run sets").isNotBlank();
        return url;
    }

    static ConfigurableApplicationContext start(String database, String serverUrl, int concurrency) {
        return Apps.start(
                WebApplicationType.NONE,
                """
                spring.datasource.url: '%s'
                logging.level.root: warn
                openapi:
                  clients.books: {spec: 'classpath:books.yaml', base-url: '%s', timeout: 5m}
                  background:
                    initialize-schema: always
                    polling-interval: 100ms
                    queues: {default.concurrency: %d, other.concurrency: %d}
                """.formatted(database, serverUrl, concurrency, Math.min(concurrency, 2)),
                Pool.class);
    }

    /** A worker in a process of its own, which ends at its first OutOfMemoryError. */
    static Process spawn(String database, String serverUrl, String heap, String heartbeat) throws IOException {
        ProcessBuilder worker = Programs.java(heap, Workers.class, database, serverUrl);
        worker.command()
                .addAll(
                        1,
                        List.of(
                                "-XX:+ExitOnOutOfMemoryError",
                                "-XX:TieredStopAtLevel=1",
                                "-Dopenapi.background.heartbeat-interval=" + heartbeat));
        return worker.redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
    }

    @Configuration(proxyBeanMethods = false)
    static class Pool {
        @Bean
        com.zaxxer.hikari.HikariDataSource dataSource(Environment environment) {
            com.zaxxer.hikari.HikariDataSource pool = new com.zaxxer.hikari.HikariDataSource();
            pool.setJdbcUrl(environment.getProperty("spring.datasource.url"));
            return pool;
        }
    }
}
