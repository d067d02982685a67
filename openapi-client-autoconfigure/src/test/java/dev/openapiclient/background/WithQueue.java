package dev.openapiclient.background;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.autoconfigure.OpenApiClientAutoConfiguration;
import dev.openapiclient.autoconfigure.OpenApiClientBackgroundAutoConfiguration;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.WithServer;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import javax.sql.DataSource;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** For tests that start instances of an application on one database. That is H2, unless a subclass names another. */
abstract class WithQueue extends WithServer {
    static final Delivery LATER = Delivery.after(Duration.ofHours(1));
    /** Makes an instance submit only. */
    static final String IDLE = "openapi.background.queues.default.concurrency=0";

    private final List<AutoCloseable> opened = new ArrayList<>();

    String url;
    JdbcTemplate jdbc;

    /** A running application. */
    record Instance(AnnotationConfigApplicationContext context, BackgroundCalls calls, DataSource dataSource)
            implements AutoCloseable {
        OpenApiClient client(String name) {
            return context.getBean(name, OpenApiClient.class);
        }

        /** A call that arrives as {@code /books/<id>}. */
        Call delete(int id) {
            return client("books").operation("deleteBook").param("id", id);
        }

        QueuedCall await(String id, Predicate<QueuedCall> condition) {
            return soon().until(() -> calls.find(id).orElse(null), call -> call != null && condition.test(call));
        }

        QueuedCall awaitFailure(String id) {
            return await(id, call -> call.state() == QueuedCall.State.FAILED);
        }

        @Override
        public void close() {
            context.close();
        }
    }

    /** A pool that refuses connections while it is down. */
    static final class Outage extends DelegatingDataSource {
        final AtomicInteger refusals = new AtomicInteger();
        volatile boolean down;

        Outage(DataSource target) {
            super(target);
        }

        @Override
        public Connection getConnection() throws SQLException {
            if (down) {
                refusals.incrementAndGet();
                throw new SQLException("down", "08001");
            }
            return super.getConnection();
        }
    }

    String database() {
        return "jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1";
    }

    @BeforeEach
    void emptyDatabase() {
        url = database();
        jdbc = new JdbcTemplate(new DriverManagerDataSource(url));
        jdbc.execute("drop table if exists " + CallTable.NAME);
    }

    @AfterEach
    void closeInstances() throws Exception {
        for (int i = opened.size() - 1; i >= 0; i--) {
            opened.get(i).close();
        }
    }

    HikariDataSource pool(boolean autoCommit) {
        HikariDataSource pool = closing(new HikariDataSource());
        pool.setJdbcUrl(url);
        pool.setMinimumIdle(0);
        pool.setAutoCommit(autoCommit);
        return pool;
    }

    <T extends AutoCloseable> T closing(T resource) {
        opened.add(resource);
        return resource;
    }

    Instance start(String... properties) {
        return start(Map.of(), properties);
    }

    Instance start(Map<String, Object> beans, String... properties) {
        return start(pool(true), beans, properties);
    }

    Instance start(DataSource dataSource, Map<String, Object> beans, String... properties) {
        AnnotationConfigApplicationContext context = closing(new AnnotationConfigApplicationContext());
        Apps.yaml("""
                openapi:
                  clients.books: {spec: 'classpath:books.yaml', base-url: '%s', timeout: 5m}
                  background: {initialize-schema: always, polling-interval: 20ms, initial-delay: 1ms, shutdown-timeout: 1s}
                """.formatted(server.url())).initialize(context);
        TestPropertyValues.of(properties).applyTo(context);
        context.getBeanFactory().registerSingleton("dataSource", dataSource);
        beans.forEach(context.getBeanFactory()::registerSingleton);
        context.register(OpenApiClientAutoConfiguration.class, OpenApiClientBackgroundAutoConfiguration.class);
        context.refresh();
        return new Instance(context, context.getBean(BackgroundCalls.class), dataSource);
    }

    static ConditionFactory soon() {
        return Awaitility.await().pollInterval(Duration.ofMillis(10)).atMost(Duration.ofMinutes(1));
    }

    static void until(Callable<Boolean> condition) {
        soon().until(condition);
    }

    /** The targets of all that the server got, once the table is empty. */
    List<String> delivered() {
        soon().untilAsserted(() -> assertThat(rows()).isZero());
        return server.targets();
    }

    int rows() {
        return jdbc.queryForObject("select count(*) from " + CallTable.NAME, Integer.class);
    }

    String stored(String id) {
        return new String(
                jdbc.queryForObject(
                        "select task_data from " + CallTable.NAME + " where task_instance = ?", byte[].class, id),
                UTF_8);
    }

    /** Stores a due row as the first release does. */
    String insert(String id, String data) {
        jdbc.update(
                "insert into " + CallTable.NAME
                        + " (task_name, task_instance, task_data, execution_time, picked, version) values ('queue:default', ?, ?, ?, false, 1)",
                statement -> {
                    statement.setString(1, id);
                    statement.setBytes(2, data.getBytes(UTF_8));
                    statement.setTimestamp(
                            3, Timestamp.from(Instant.now()), Calendar.getInstance(TimeZone.getTimeZone("UTC")));
                });
        return id;
    }
}
