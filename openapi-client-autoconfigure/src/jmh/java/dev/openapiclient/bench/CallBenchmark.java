package dev.openapiclient.bench;

import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.util.Assert;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The time of one call: with the network stubbed out, and over loopback with 64 calls in flight. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(
        value = 3,
        jvmArgsAppend = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch", "-XX:-BackgroundCompilation"})
public class CallBenchmark {
    private static final int CONCURRENT = 64;
    private static final int BATCH = 256;

    @Param({"get", "post", "large"})
    public String call;

    @Param({"floor", "hand", "dynamic", "typed", "generated", "proxy"})
    public String contender;

    private DisposableServer server;
    private Supplier<Mono<?>> calls;

    @Setup
    public void start(org.openjdk.jmh.infra.BenchmarkParams run) {
        if (run.getBenchmark().endsWith("loopback")) {
            server = HttpServer.create()
                    .host("127.0.0.1")
                    .handle((request, response) -> request.receive().then().then(Mono.defer(() -> response.header(
                                    "Content-Type", "application/json")
                            .sendByteArray(Mono.just(Workload.replyTo(request.uri())))
                            .then())))
                    .bindNow();
        }
        Contender chosen = server == null
                ? Contender.named(contender, "http://127.0.0.1:9", new StubConnector())
                : Contender.named(contender, "http://127.0.0.1:" + server.port(), null);
        calls = call.equals("get") ? chosen.get() : call.equals("post") ? chosen.post() : chosen.large();
        JsonNode received = JsonMapper.shared().valueToTree(calls.get().block());
        Assert.state(
                received.findValuesAsString("name").size() == (call.equals("large") ? 10_000 : 1),
                "the contender did not decode the reply");
    }

    @TearDown
    public void stop() {
        Optional.ofNullable(server).ifPresent(DisposableServer::disposeNow);
    }

    @Benchmark
    @Warmup(iterations = 9, time = 1)
    @Measurement(iterations = 4, time = 1)
    public Object stubbed() {
        return calls.get().block();
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    @Warmup(iterations = 10, time = 2)
    @Measurement(iterations = 3, time = 2)
    public Object loopback() {
        return Flux.range(0, BATCH).flatMap(i -> calls.get(), CONCURRENT).blockLast();
    }
}
