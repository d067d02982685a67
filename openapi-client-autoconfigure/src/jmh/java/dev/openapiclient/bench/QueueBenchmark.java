package dev.openapiclient.bench;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.background.BackgroundCalls;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/** Background calls per second on PostgreSQL, with one worker process and with two. Run it through .ci/postgres. */
public final class QueueBenchmark {
    private static final int WARM_UP = 60_000;
    private static final int MEASURED = 20_000;

    private QueueBenchmark() {}

    public static void main(String[] arguments) throws Exception {
        AtomicReference<Consumer<Integer>> listener = new AtomicReference<>();
        AtomicInteger arrived = new AtomicInteger();
        DisposableServer server = HttpServer.create()
                .host("127.0.0.1")
                .handle((request, response) -> request.receive().then().doOnSuccess(done -> listener.get()
                        .accept(arrived.incrementAndGet())))
                .bindNow();
        String url = "http://127.0.0.1:" + server.port();
        try (ConfigurableApplicationContext app = Workers.start(url, 0)) {
            for (int workers = 1; workers <= 2; workers++) {
                fill(app);
                BlockingQueue<Long> marks = new LinkedBlockingQueue<>();
                arrived.set(0);
                listener.set(count -> Optional.of(System.nanoTime())
                        .filter(time -> count == WARM_UP || count == WARM_UP + MEASURED)
                        .ifPresent(marks::add));
                List<Process> running = new ArrayList<>();
                while (running.size() < workers) {
                    running.add(Workers.spawn(url));
                }
                double seconds = (-requireNonNull(marks.poll(5, TimeUnit.MINUTES))
                                + requireNonNull(marks.poll(5, TimeUnit.MINUTES)))
                        / 1e9;
                System.out.printf("%d worker(s): %.0f calls/s%n", workers, MEASURED / seconds);
                for (Process worker : running) {
                    worker.destroyForcibly().waitFor();
                }
            }
        }
        server.disposeNow();
    }

    private static void fill(ConfigurableApplicationContext app) {
        JdbcTemplate jdbc = new JdbcTemplate(app.getBean(DataSource.class));
        jdbc.update("truncate openapi_client_calls");
        Call add = app.getBean(OpenApiClient.class).operation("addBook").example();
        new TransactionTemplate(new DataSourceTransactionManager(app.getBean(DataSource.class)))
                .executeWithoutResult(status -> IntStream.range(0, WARM_UP + MEASURED)
                        .forEach(i -> app.getBean(BackgroundCalls.class).submit(add)));
        jdbc.update("analyze openapi_client_calls");
    }
}
