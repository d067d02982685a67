package dev.openapiclient.test;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.background.BackgroundCalls;
import dev.openapiclient.background.BackgroundHandler;
import dev.openapiclient.background.Collaborators;
import dev.openapiclient.background.CredentialsResolver;
import dev.openapiclient.background.Policy;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.schema.Model;
import dev.openapiclient.settings.Setting;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.AssertProvider;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.util.ClassUtils;
import reactor.core.publisher.Mono;

/**
 * Answers the calls of clients in a test. Request building, validation, callbacks and decoding stay real, no call
 * reaches the network unless a stub says so, and retries do not wait. Stubs and calls are forgotten after each test.
 *
 * <pre>{@code
 * apis.when(Calls.to("getBook").param("id", 7)).returns(new Book(7, "Emma"));
 * shop.buy(7);
 * assertThat(apis).called("getBook").calledNothingElse();
 * }</pre>
 *
 * <p>With Spring, inject it in a test that has {@link AutoConfigureApiMock} or {@link OpenApiClientTest}. Without, make
 * one in a {@code @RegisterExtension} field, and build clients with {@link #client}.
 */
public final class ApiMock
        implements AssertProvider<ApiMockAssert>, BeforeAllCallback, AfterEachCallback, AfterAllCallback {
    final Switchboard switchboard = new Switchboard();
    final MemoryStore store = new MemoryStore();
    final KnownClients clients = new KnownClients();

    private final boolean onWireMock;
    private final Map<String, BackgroundHandler> handlers = new ConcurrentHashMap<>();
    private volatile @Nullable CredentialsResolver resolver;
    private volatile @Nullable BackgroundCalls background;
    private volatile boolean always;
    /** How many test classes, nested ones included, are using it. With none, it belongs to one test. */
    private final AtomicInteger classes = new AtomicInteger();

    private ApiMock(boolean onWireMock) {
        this.onWireMock = onWireMock;
    }

    /** A mock that answers in process. */
    public static ApiMock create() {
        return new ApiMock(false);
    }

    /** A mock whose answers come from a real WireMock server, for tests of timeouts and faults. */
    public static ApiMock onWireMock() {
        if (!ClassUtils.isPresent("com.github.tomakehurst.wiremock.WireMockServer", ApiMock.class.getClassLoader())) {
            throw new OpenApiClientException(
                    "WireMock is not on the classpath. Add the test dependency org.wiremock:wiremock-standalone.");
        }
        return new ApiMock(true);
    }

    /** Builds a client whose calls this mock answers. */
    public OpenApiClient client(OpenApiClient.Builder builder) {
        attach(builder);
        return clients.add(builder.build());
    }

    /** Short for {@code when(Calls.to(operation))}. */
    public Stub when(String operation) {
        return when(Calls.to(operation));
    }

    /** @throws AssertionError if no client has such an operation or such parameters */
    public Stub when(Calls calls) {
        clients.check(calls);
        return new Stub(this, calls);
    }

    /** Answers each call that has no stub with {@link Answer#example()}, for the rest of the test. */
    public void answerEverything() {
        switchboard.answersEverything = true;
    }

    /** Valid data for a model of any client, the same in every run. Override members with {@link Model#with}. */
    public Model make(String model) {
        return make(model, 0);
    }

    /** As {@link #make(String)}, the same for the same seed. Write {@code client.Model} where two clients have the name. */
    public Model make(String model, long seed) {
        return clients.make(model, seed);
    }

    /** The requests so far, in order. Each retry and redirect is one. */
    public List<ApiRequest> calls() {
        return List.copyOf(switchboard.calls);
    }

    /** Takes the complaints about calls that could not be answered, which would otherwise fail the test at its end. */
    public List<String> takeFailures() {
        List<String> taken = List.copyOf(switchboard.failures);
        switchboard.failures.clear();
        return taken;
    }

    /** Which operations the tests of this JVM have called so far. It is also written to {@code target/openapi-coverage.txt}. */
    public String coverage() {
        clients.all().forEach(Coverage::declare);
        return Coverage.report();
    }

    /** The URL of the WireMock server, at which the clients are pointed. */
    public String wireMockUrl() {
        return wired().url();
    }

    /** Background calls that need no database. With Spring, this is the application's bean. */
    public synchronized BackgroundCalls background() {
        BackgroundCalls calls = background;
        if (calls == null) {
            Policy policy =
                    new Policy(queue -> true, 10, Duration.ofSeconds(10), Duration.ofHours(1), Integer.MAX_VALUE);
            background = calls = new BackgroundCalls(
                    store,
                    policy,
                    new Collaborators(
                            clients,
                            name -> Optional.ofNullable(handlers.get(name)),
                            () -> Optional.ofNullable(resolver),
                            (attempt, outcome) -> {}));
        }
        return calls;
    }

    /** Without Spring, stands for a handler bean. */
    public ApiMock handler(String name, BackgroundHandler handler) {
        handlers.put(name, handler);
        return this;
    }

    /** Without Spring, stands for the resolver bean. */
    public ApiMock credentialsResolver(CredentialsResolver newResolver) {
        resolver = newResolver;
        return this;
    }

    /** Makes one attempt of each background call that waits, however long its delay, and gives their number. */
    public int runQueued() {
        return store.runAll();
    }

    /** For AssertJ's {@code assertThat(apis)}. */
    @Override
    public ApiMockAssert assertThat() {
        return new ApiMockAssert(this);
    }

    @Override
    public void beforeAll(ExtensionContext context) {
        classes.incrementAndGet();
    }

    /** Forgets the stubs and the calls, and fails the test if one of its calls could not be answered. */
    @Override
    public void afterEach(ExtensionContext context) throws IOException {
        try {
            endTest();
        } finally {
            if (classes.get() == 0) {
                close();
            }
        }
    }

    @Override
    public void afterAll(ExtensionContext context) {
        if (classes.decrementAndGet() == 0) {
            close();
        }
    }

    void endTest() throws IOException {
        List<String> failures = takeFailures();
        switchboard.stubs.clear();
        switchboard.calls.clear();
        switchboard.jobs.clear();
        switchboard.answersEverything = always;
        store.clear();
        if (onWireMock) {
            wired().reset();
        }
        clients.all().forEach(Coverage::declare);
        Coverage.write();
        if (!failures.isEmpty()) {
            throw new AssertionError(String.join("\n\n", new LinkedHashSet<>(failures)));
        }
    }

    void close() {
        clients.close();
        // No method reference, which would load WireMock's classes where there are none.
        Wired wired = switchboard.wireMock;
        if (wired != null) {
            wired.stop();
        }
    }

    void alwaysAnswerEverything(boolean on) {
        always = on;
        switchboard.answersEverything = on;
    }

    void use(BackgroundCalls calls) {
        background = calls;
    }

    void attach(OpenApiClient.Builder builder) {
        builder.blueprint().changeHooks(hooks -> hooks.withTransport(switchboard, switchboard::token)
                .withSleep(wait -> Mono.empty()));
        if (onWireMock) {
            builder.set(Setting.ORIGIN, wired().url());
        }
    }

    void add(Stub stub, List<Answer> answers) {
        clients.check(stub.calls, answers);
        switchboard.stubs.add(stub);
    }

    private synchronized Wired wired() {
        if (!onWireMock) {
            throw new OpenApiClientException(
                    "This mock has no WireMock server. Use ApiMock.onWireMock(), or wireMock = true.");
        }
        Wired wired = switchboard.wireMock;
        if (wired == null) {
            switchboard.wireMock = wired = new Wired();
        }
        return wired;
    }
}
