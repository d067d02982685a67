package dev.openapiclient.background;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.testing.Loopback;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.util.function.ThrowingSupplier;

/** How instances share the calls, when they attempt them, and how they stop. */
class QueueWorkersTest extends WithQueue {
    private static final String ONE_ATTEMPT = "openapi.background.max-attempts=1";

    @Test
    void threeInstancesDeliverEachCallOnceAndTakeOnlyTheirOwnQueues() {
        Instance submitter = start(IDLE, "openapi.background.queues.Default.concurrency=0");
        String other =
                submitter.calls().submit(submitter.delete(0), Delivery.now().onQueue("Default"));
        IntStream.rangeClosed(1, 200).forEach(id -> submitter.calls().submit(submitter.delete(id)));
        IntStream.range(0, 3).forEach(i -> start());
        until(() -> rows() == 1);
        assertThat(server.targets()).hasSize(200).doesNotHaveDuplicates().doesNotContain("/books/0");
        assertThat(submitter.calls().find(other).orElseThrow().state()).isEqualTo(QueuedCall.State.WAITING);
    }

    @Test
    void retryAfterHoldsAgainstAnInstanceThatSawTheCallDueEarlier() {
        CountDownLatch release = new CountDownLatch(1);
        Loopback.Reply wait = Loopback.status(429, "Retry-After: 3600");
        server.reply(
                (request, socket) -> {
                    release.await();
                    wait.write(request, socket);
                },
                wait);
        Instance submitter = start(IDLE);
        String first = submitter.calls().submit(submitter.delete(1));
        String second = submitter.calls().submit(submitter.delete(2));
        Instance busy = start("openapi.background.queues.default.concurrency=1");
        until(() -> server.requests.size() == 1);
        start();
        submitter.await(second, call -> call.attempts() == 1);
        release.countDown();
        submitter.await(first, call -> call.attempts() == 1);
        // An instance of the first release takes a row by the version that it once read.
        assertThat(jdbc.queryForList("select version from " + CallTable.NAME, Long.class))
                .containsExactly(3L, 3L);
        submitter.await(busy.calls().submit(busy.delete(3)), call -> call.attempts() == 1);
        assertThat(server.targets()).containsExactly("/books/1", "/books/2", "/books/3");
        assertThat(submitter.calls().pending(9))
                .allMatch(call -> call.time().isAfter(Instant.now().plusSeconds(3000)));
    }

    @Test
    void aCallIsNotAttemptedBeforeItsTime() {
        List<Instant> arrivals = new CopyOnWriteArrayList<>();
        server.reply((request, socket) -> {
            arrivals.add(Instant.now());
            Loopback.status(204).write(request, socket);
        });
        Instance app = start();
        Instant due = Instant.now().plusMillis(700);
        app.calls().submit(app.delete(1), Delivery.at(due));
        assertThat(delivered()).hasSize(1);
        assertThat(arrivals.get(0)).isAfterOrEqualTo(due);
    }

    @Test
    void whateverAHandlerOrAResolverThrowsUsesAnAttempt() {
        Map<String, Object> beans = Map.of(
                "error",
                (BackgroundHandler) attempt -> {
                    throw new NoClassDefFoundError("Missing");
                },
                "checked",
                (BackgroundHandler) attempt -> QueueWorkersTest.<RuntimeException>sneak(new IOException()),
                "nothing",
                (BackgroundHandler) attempt -> null,
                "interrupted",
                (BackgroundHandler) attempt -> {
                    Thread.currentThread().interrupt();
                    throw new IllegalStateException();
                },
                "resolver",
                (CredentialsResolver) (client, user) -> {
                    throw new AssertionError(user);
                });
        Instance app = start(beans, "openapi.background.max-attempts=2");
        for (String name : List.of("error", "checked", "nothing", "interrupted")) {
            QueuedCall failed = app.awaitFailure(
                    app.calls().submit(app.delete(1), Delivery.now().onStatus("all", name)));
            assertThat(failed.reason()).startsWith("after 2 attempts: the handler '" + name + "' threw");
        }
        assertThat(app.awaitFailure(
                                app.calls().submit(app.delete(1), Delivery.now().credentialsOf("ann")))
                        .reason())
                .isEqualTo("after 2 attempts: the attempt threw java.lang.AssertionError");
        assertThat(server.requests).hasSize(8);
    }

    @Test
    void aCallThatTheClientsRateLimitKeepsBackUsesNoAttempt() {
        Instance app = start(ONE_ATTEMPT, "openapi.clients.books.rate-limit=1/h");
        app.calls().submit(app.delete(1));
        assertThat(delivered()).hasSize(1);
        Instant due = Instant.now();
        String id = app.calls().submit(app.delete(2), Delivery.at(due));
        assertThat(app.await(id, call -> call.time().isAfter(due.plusSeconds(60))))
                .returns(QueuedCall.State.WAITING, QueuedCall::state)
                .returns(0, QueuedCall::attempts);
        assertThat(server.requests).hasSize(1);
    }

    @Test
    void aHandlerMayAskForAnyDelay() {
        BackgroundHandler never = attempt -> Next.retryAfter(Duration.ofSeconds(Long.MAX_VALUE));
        Instance app = start(Map.of("never", never));
        String id = app.calls().submit(app.delete(1), Delivery.now().onStatus("all", "never"));
        assertThat(app.await(id, call -> call.attempts() == 1).time())
                .isAfter(Instant.now().plus(Duration.ofDays(36_000)));
    }

    @Test
    void anAttemptThatShutdownCutsShortIsNotCountedAndReachesNoHandler() {
        server.reply(Loopback.silence(), Loopback.status(204));
        Map<String, Object> beans = Map.of("drop", (BackgroundHandler) attempt -> Next.finish());
        Instance app = start(beans, ONE_ATTEMPT, "openapi.background.shutdown-timeout=100ms");
        String id = app.calls().submit(app.delete(1), Delivery.now().onFailure("drop"));
        until(() -> server.requests.size() == 1);
        app.close();
        assertThat(start(beans, IDLE).await(id, call -> call.state() != QueuedCall.State.RUNNING))
                .returns(QueuedCall.State.WAITING, QueuedCall::state)
                .returns(0, QueuedCall::attempts);
        start(beans, ONE_ATTEMPT);
        assertThat(delivered()).containsExactly("/books/1", "/books/1");
    }

    @Test
    void aHandlerThatShutdownCutsShortLeavesRetryAfterStanding() throws Exception {
        server.reply(Loopback.status(429, "Retry-After: 3600"));
        CountDownLatch entered = new CountDownLatch(1);
        BackgroundHandler slow = attempt -> ThrowingSupplier.of(() -> {
                    entered.countDown();
                    new CountDownLatch(1).await();
                    return Next.pass();
                })
                .get();
        Instance app = start(Map.of("slow", slow), ONE_ATTEMPT, "openapi.background.shutdown-timeout=0s");
        String id = app.calls().submit(app.delete(1), Delivery.now().onStatus("429", "slow"));
        entered.await();
        app.close();
        QueuedCall call = start(IDLE).await(id, each -> each.state() == QueuedCall.State.WAITING);
        assertThat(call.attempts()).isZero();
        assertThat(call.time()).isAfter(Instant.now().plusSeconds(3000));
    }

    @Test
    void shutdownGivesBackTheCallsOfHandlersThatIgnoreIt() {
        Semaphore deaf = new Semaphore(0);
        List<Thread> threads = new CopyOnWriteArrayList<>();
        BackgroundHandler stuck = attempt -> {
            threads.add(Thread.currentThread());
            deaf.acquireUninterruptibly();
            return Next.finish();
        };
        List<String> queues = List.of("default", "a", "b");
        Instance app = start(
                Map.of("stuck", stuck),
                "openapi.background.queues.a.concurrency=1",
                "openapi.background.queues.b.concurrency=1");
        queues.forEach(queue ->
                app.calls().submit(app.delete(1), Delivery.now().onQueue(queue).onStatus("all", "stuck")));
        until(() -> threads.size() == 3);
        app.close();
        Instance next = start(IDLE);
        until(() -> next.calls().pending(9).stream().allMatch(call -> call.state() == QueuedCall.State.WAITING));
        assertThat(threads).allMatch(Thread::isAlive).allMatch(Thread::isDaemon);
        deaf.release(3);
        until(() -> threads.stream().noneMatch(Thread::isAlive));
        assertThat(next.calls().pending(9)).hasSize(3);
    }

    @Test
    void anOutageWhileACallRunsLosesNeitherItsAttemptNorRetryAfter() {
        Outage database = new Outage(pool(true));
        server.reply((request, socket) -> {
            database.down = true;
            Loopback.status(429, "Retry-After: 3600").write(request, socket);
        });
        Instance app = start(database, Map.of(), "openapi.background.queues.default.concurrency=1");
        String id = app.calls().submit(app.delete(1));
        until(() -> database.refusals.get() > 0);
        database.down = false;
        assertThat(app.await(id, call -> call.attempts() == 1).time())
                .isAfter(Instant.now().plusSeconds(3000));
    }

    @Test
    void withoutSkipLockedNoTwoInstancesTakeOneCall() {
        Instance app = start(IDLE);
        IntStream.range(0, 60).forEach(id -> app.calls().submit(app.delete(id)));
        app.calls().submit(app.delete(-1), LATER);
        Database database = new Database(app.dataSource());
        List<String> taken = new CopyOnWriteArrayList<>();
        IntStream.range(0, 3).parallel().forEach(i -> {
            Claims claims = new Claims(database, new CallTable(database), false);
            while (taken.size() < 60) {
                claims.take("default", Instant.now(), 5, () -> {})
                        .forEach(each -> taken.add(each.row().id()));
            }
        });
        assertThat(taken).hasSize(60).doesNotHaveDuplicates();
    }

    @Test
    void aStoreThatWasStoppedStartsAgain() {
        Instance app = start();
        app.context().stop();
        app.calls().submit(app.delete(1));
        app.context().start();
        assertThat(delivered()).containsExactly("/books/1");
    }

    @Test
    void aFailedCallIsRemovedAfterTheRetentionTimeIfThereIsOne() {
        server.reply(Loopback.status(400));
        Instance app = start();
        String failed = app.calls().submit(app.delete(1));
        String waiting = app.calls().submit(app.delete(2), LATER);
        app.awaitFailure(failed);
        start("openapi.background.failed-retention=1h");
        assertThat(rows()).isEqualTo(2);
        start("openapi.background.failed-retention=1ms", "openapi.background.heartbeat-interval=50ms");
        until(() -> app.calls().find(failed).isEmpty());
        assertThat(app.calls().find(waiting)).isPresent();
        assertThatThrownBy(() -> start("openapi.background.failed-retention=0s"))
                .rootCause()
                .hasMessageContaining("failed-retention must be more than zero");
    }

    @SuppressWarnings("unchecked")
    private static <T extends Throwable> Next sneak(Throwable failure) throws T {
        throw (T) failure;
    }
}
