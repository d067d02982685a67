package dev.openapiclient.bench;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** One contender at one workload: a call with the network stubbed out, or a batch of calls over loopback. */
public final class Entrant implements Supplier<Object> {

    private static final int CONCURRENT = 64;

    private final Supplier<Mono<?>> calls;
    private final boolean stubbed;
    private final int batch;

    /** @param port the server's; 0 to stub the network out */
    public Entrant(String name, String call, int port) {
        stubbed = port == 0;
        batch = batch(call);
        Task task = Task.named(call);
        WebClient.Builder builder =
                WebClient.builder().codecs(codecs -> codecs.defaultCodecs().maxInMemorySize(1 << 22));
        if (stubbed) {
            builder.clientConnector(new StubConnector(task.reply().get()));
        }
        calls = task.ways().get(name).apply(new Task.Means(builder, "http://127.0.0.1:" + (stubbed ? 9 : port)));
        JsonNode received = JsonMapper.shared().valueToTree(calls.get().block());
        Assert.state(
                received.findValues("name").size()
                                + received.findValues("order").size()
                        == task.names(),
                name + " did not decode the reply");
    }

    /** Enough calls that the first and last of them, when fewer are in flight, matter little. */
    static int batch(String call) {
        return call.equals("large") ? 256 : 1024;
    }

    /** With its own copy of Spring, Reactor and Jackson, which the JIT then compiles for this contender alone. */
    static Supplier<?> isolated(String name, String call, int port) throws IOException, ReflectiveOperationException {
        List<URL> classPath = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
            classPath.add(Path.of(entry).toUri().toURL());
        }
        ClassLoader own = new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
        ClassLoader before = ClassUtils.overrideThreadContextClassLoader(own);
        try {
            return (Supplier<?>) own.loadClass(Entrant.class.getName())
                    .getConstructor(String.class, String.class, int.class)
                    .newInstance(name, call, port);
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
    }

    @Override
    public Object get() {
        return stubbed
                ? calls.get().block()
                : Flux.range(0, batch).flatMap(i -> calls.get(), CONCURRENT).blockLast();
    }
}
