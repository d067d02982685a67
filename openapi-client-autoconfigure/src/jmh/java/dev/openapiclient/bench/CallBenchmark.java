package dev.openapiclient.bench;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/**
 * The time of one call. Each iteration is one contender's turn, so JMH's own score, which mixes them, means nothing:
 * {@link SideBySide} runs this and sorts the iterations out.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
// On few cores, a compiler in the background takes minutes to get through the code of all contenders.
@Fork(jvmArgsAppend = {"-Xms4g", "-Xmx4g", "-XX:+AlwaysPreTouch", "-XX:-BackgroundCompilation"})
public class CallBenchmark {
    @Param("stubbed")
    public String network;

    @Param("get")
    public String call;

    /** Names, separated by commas. */
    @Param("hand")
    public String contenders;

    private final Map<String, Supplier<?>> entrants = new HashMap<>();
    private DisposableServer server;
    private Turns turns;
    private Supplier<?> current;

    @Setup
    public void start() throws IOException, ReflectiveOperationException {
        if (network.equals("loopback")) {
            byte[] reply = Task.named(call).reply().get();
            server = HttpServer.create()
                    .host("127.0.0.1")
                    .handle((request, response) -> request.receive().then().then(Mono.defer(() -> response.header(
                                    "Content-Type", "application/json")
                            .sendByteArray(Mono.just(reply))
                            .then())))
                    .bindNow();
        }
        List<String> names = List.of(contenders.split(","));
        for (String name : names) {
            entrants.put(name, Entrant.isolated(name, call, server == null ? 0 : server.port()));
        }
        turns = new Turns(names);
    }

    @Setup(Level.Iteration)
    public void nextTurn() {
        current = entrants.get(turns.next());
    }

    @Benchmark
    public Object turn() {
        return current.get();
    }

    @TearDown
    public void stop() {
        Optional.ofNullable(server).ifPresent(DisposableServer::disposeNow);
    }
}
