package dev.openapiclient.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.zaxxer.hikari.HikariDataSource;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.autoconfigure.OpenApiClientAutoConfiguration;
import dev.openapiclient.autoconfigure.OpenApiClientBackgroundAutoConfiguration;
import dev.openapiclient.background.BackgroundCalls;
import dev.openapiclient.background.Delivery;
import dev.openapiclient.background.JdbcCallStore;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Programs;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/**
 * Background calls per second on PostgreSQL with one, two and four worker processes, and what each call costs the
 * database. Run it through .ci/postgres. It takes less than three minutes.
 */
public final class QueueBenchmark {
    private static final String DATABASE = requireNonNull(System.getenv("POSTGRES_URL"), "Run it through .ci/postgres");
    private static final Duration WINDOW = Duration.ofSeconds(6);
    private static final int ROUNDS = 3;
    private static final Scene QUICK = new Scene("quick", "default", Duration.ZERO, 50_000);
    /** Its queue has five threads on each worker, so that four workers leave the cores time to spare. */
    private static final Scene SLOW = new Scene("50 ms", "slow", Duration.ofMillis(50), 10_000);

    private final AtomicLong arrived = new AtomicLong();
    private final List<Worker> workers = new ArrayList<>();
    private volatile Duration delay = Duration.ZERO;

    private record Scene(String name, String queue, Duration delay, int rows) {}

    /** Counters, or the difference of two readings. */
    private record Tally(long nanos, long calls, long statements, long databaseNanos) {
        Tally plus(int sign, Tally other) {
            return new Tally(
                    nanos + sign * other.nanos,
                    calls + sign * other.calls,
                    statements + sign * other.statements,
                    databaseNanos + sign * other.databaseNanos);
        }

        double rate() {
            return calls * 1e9 / nanos;
        }
    }

    private QueueBenchmark() {}

    public static void main(String[] arguments) throws Exception {
        new QueueBenchmark().run();
    }

    private void run() throws Exception {
        DisposableServer server = HttpServer.create()
                .host("127.0.0.1")
                .handle((request, response) -> request.receive()
                        .then(delay.isZero() ? Mono.empty() : Mono.delay(delay).then())
                        .doOnSuccess(done -> arrived.incrementAndGet()))
                .bindNow();
        String url = "http://127.0.0.1:" + server.port();
        try (AnnotationConfigApplicationContext app = Instance.start(url)) {
            JdbcTemplate jdbc = new JdbcTemplate(app.getBean(HikariDataSource.class));
            app.getBean(BackgroundCalls.class)
                    .submit(
                            app.getBean(OpenApiClient.class)
                                    .operation("addBook")
                                    .example(),
                            Delivery.now());
            jdbc.execute("create table model as select task_data from openapi_client_calls");
            jdbc.execute("truncate openapi_client_calls");
            while (workers.size() < 4) {
                workers.add(new Worker(url));
            }
            measure(jdbc, QUICK, 4, Duration.ofSeconds(12));
            System.out.println("Server  Workers  Calls/s  Times one  Statements/call  Database CPU/call  Each window");
            compare(jdbc, SLOW, 1, List.of(1, 2, 4));
            compare(jdbc, QUICK, ROUNDS, List.of(1, 2));
        } finally {
            workers.forEach(worker -> worker.process.destroyForcibly());
            server.disposeNow();
        }
    }

    /** The counts take turns, so that a drift of the machine meets them all. */
    private void compare(JdbcTemplate jdbc, Scene scene, int rounds, List<Integer> counts) throws Exception {
        List<List<Tally>> windows = new ArrayList<>();
        counts.forEach(count -> windows.add(new ArrayList<>()));
        for (int i = 0; i < rounds * counts.size(); i++) {
            windows.get(i % counts.size()).add(measure(jdbc, scene, counts.get(i % counts.size()), WINDOW));
        }
        for (int i = 0; i < counts.size(); i++) {
            Tally all = sum(windows.get(i));
            System.out.printf(
                    "%-6s  %7d  %7.0f  %9.2f  %15.2f  %14.2f ms  %s%n",
                    scene.name(),
                    counts.get(i),
                    all.rate(),
                    all.rate() / sum(windows.get(0)).rate(),
                    (double) all.statements() / all.calls(),
                    all.databaseNanos() / 1e6 / all.calls(),
                    windows.get(i).stream().map(each -> Math.round(each.rate())).toList());
        }
    }

    private Tally measure(JdbcTemplate jdbc, Scene scene, int count, Duration window) throws Exception {
        delay = scene.delay();
        jdbc.execute("truncate openapi_client_calls");
        jdbc.update(
                "insert into openapi_client_calls (task_name, task_instance, task_data, execution_time, picked, version)"
                        + " select ?, gen_random_uuid(), task_data, clock_timestamp(), false, 1 from model, generate_series(1, ?)",
                "queue:" + scene.queue(),
                scene.rows());
        jdbc.execute("analyze openapi_client_calls");
        List<Worker> running = workers.subList(0, count);
        for (Worker worker : running) {
            worker.ask("start");
        }
        Thread.sleep(1500);
        ProcessHandle postgres = ProcessHandle.of(jdbc.queryForObject("select pg_backend_pid()", Long.class))
                .flatMap(ProcessHandle::parent)
                .orElseThrow();
        Tally before = read(running, postgres);
        Thread.sleep(window.toMillis());
        Tally after = read(running, postgres);
        for (Worker worker : running) {
            worker.ask("stop");
        }
        if (jdbc.queryForObject("select count(*) from openapi_client_calls", Long.class) == 0) {
            throw new IllegalStateException("The calls ran out before the window ended. Give the scene more rows.");
        }
        return after.plus(-1, before);
    }

    private Tally read(List<Worker> running, ProcessHandle postgres) throws IOException {
        long database = postgres.children()
                .mapToLong(each ->
                        each.info().totalCpuDuration().orElse(Duration.ZERO).toNanos())
                .sum();
        long statements = 0;
        for (Worker worker : running) {
            statements += worker.ask("count");
        }
        return new Tally(System.nanoTime(), arrived.get(), statements, database);
    }

    private static Tally sum(List<Tally> windows) {
        return windows.stream().reduce((a, b) -> a.plus(1, b)).orElseThrow();
    }

    /** An {@link Instance} in a process of its own. */
    private static final class Worker {
        final Process process;
        private final BufferedReader answers;

        Worker(String url) throws IOException {
            ProcessBuilder builder = Programs.java("256m", Instance.class, url);
            // The optimizing compiler would take minutes on each worker, and the run would time its progress.
            builder.command().addAll(1, List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xms256m"));
            process = builder.start();
            answers = process.inputReader(UTF_8);
        }

        /** Gives the number of statements that it has run. */
        long ask(String command) throws IOException {
            process.getOutputStream().write((command + "\n").getBytes(UTF_8));
            process.getOutputStream().flush();
            while (true) {
                String line = requireNonNull(answers.readLine(), "A worker has ended");
                if (line.matches("\\d+")) {
                    return Long.parseLong(line);
                }
                System.err.println(line);
            }
        }
    }

    /** An application whose workers start and stop at a line of input. */
    public static final class Instance {
        private static final Set<String> STATEMENTS = Set.of("prepareStatement", "createStatement", "commit");
        private static final AtomicLong COUNT = new AtomicLong();

        private Instance() {}

        public static void main(String[] arguments) throws IOException {
            try (AnnotationConfigApplicationContext app = start(arguments[0])) {
                JdbcCallStore store = app.getBean(JdbcCallStore.class);
                BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, UTF_8));
                for (String line = commands.readLine(); line != null; line = commands.readLine()) {
                    if (line.equals("start")) {
                        store.start();
                    } else if (line.equals("stop")) {
                        store.stop();
                    }
                    System.out.println(COUNT.get());
                }
            }
        }

        static AnnotationConfigApplicationContext start(String url) {
            LoggingSystem.get(Instance.class.getClassLoader()).setLogLevel(null, LogLevel.ERROR);
            AnnotationConfigApplicationContext app = new AnnotationConfigApplicationContext();
            Apps.yaml("""
                    openapi:
                      clients.books: {spec: 'classpath:books.yaml', base-url: '%s'}
                      background: {initialize-schema: always, queues.slow.concurrency: 5}
                    """.formatted(url)).initialize(app);
            app.registerBean(HikariDataSource.class, () -> {
                HikariDataSource pool = new HikariDataSource();
                pool.setDataSource(new Counting());
                return pool;
            });
            app.register(OpenApiClientAutoConfiguration.class, OpenApiClientBackgroundAutoConfiguration.class);
            app.refresh();
            app.getBean(JdbcCallStore.class).stop();
            return app;
        }

        private static final class Counting extends DelegatingDataSource {
            Counting() {
                super(new org.springframework.jdbc.datasource.SimpleDriverDataSource(
                        new org.postgresql.Driver(), DATABASE));
            }

            @Override
            public void setLoginTimeout(int seconds) {}

            @Override
            public Connection getConnection() throws SQLException {
                Connection real = super.getConnection();
                return (Connection) Proxy.newProxyInstance(
                        Instance.class.getClassLoader(), new Class<?>[] {Connection.class}, (proxy, method, values) -> {
                            COUNT.addAndGet(STATEMENTS.contains(method.getName()) ? 1 : 0);
                            try {
                                return method.invoke(real, values);
                            } catch (InvocationTargetException failure) {
                                throw failure.getCause();
                            }
                        });
            }
        }
    }
}
