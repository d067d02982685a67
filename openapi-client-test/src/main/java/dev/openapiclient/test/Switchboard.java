package dev.openapiclient.test;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.exchange.Hooks;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Payload;
import java.net.SocketException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.HttpStatusCode;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Stands where the connector would: notes each request, and answers it from the stubs. */
final class Switchboard implements ExchangeFilterFunction {
    final List<Stub> stubs = new CopyOnWriteArrayList<>();
    final Queue<ApiRequest> calls = new ConcurrentLinkedQueue<>();
    final Queue<String> failures = new ConcurrentLinkedQueue<>();
    final Jobs jobs = new Jobs();

    volatile boolean answersEverything;
    volatile @Nullable Wired wireMock;

    @Override
    public Mono<ClientResponse> filter(ClientRequest outgoing, ExchangeFunction network) {
        // A request that is no call fetches a document, or a token that the test has let through.
        if (!(outgoing.attributes().get(Hooks.REQUEST) instanceof ApiRequest request)) {
            return network.exchange(outgoing);
        }
        return Mono.defer(() -> {
                    Answer polled = jobs.answerFor(request);
                    if (polled != null) {
                        return give(polled, request, outgoing, network);
                    }
                    calls.add(request);
                    Coverage.note(request);
                    return give(
                            find(request).map(Stub::next).orElseGet(() -> unstubbed(request)),
                            request,
                            outgoing,
                            network);
                })
                .onErrorMap(AssertionError.class, this::failed);
    }

    /** A made-up token, unless the call is one that goes to the real server. */
    Optional<String> token(ApiRequest request) {
        return wireMock == null && find(request).filter(Stub::isNextReal).isPresent()
                ? Optional.empty()
                : Optional.of("test-token");
    }

    private Optional<Stub> find(ApiRequest request) {
        return stubs.stream().filter(stub -> stub.calls.matches(request)).reduce((earlier, later) -> later);
    }

    private Answer unstubbed(ApiRequest request) {
        if (answersEverything) {
            return Answer.example();
        }
        List<String> nearest = stubs.stream()
                .map(stub -> stub.calls)
                .sorted(Comparator.comparing((Calls each) -> !each.covers(request))
                        .thenComparing(each -> each.differences(request).size()))
                .limit(3)
                .map(each -> each + ", but " + String.join(", and ", each.differences(request)))
                .toList();
        throw new AssertionError(
                "No stub matches " + Differences.describe(request) + "\nNearest stubs:" + Differences.list(nearest));
    }

    @SuppressWarnings("unchecked")
    private Mono<ClientResponse> give(
            Answer answer, ApiRequest request, ClientRequest outgoing, ExchangeFunction network) {
        Wired wired = wireMock;
        Duration delay = answer.shape.delay();
        Mono<ClientResponse> response =
                switch (answer.kind) {
                    case FUNCTION ->
                        Mono.defer(() -> give(
                                ((Function<ApiRequest, Answer>) requireNonNull(answer.source)).apply(request),
                                request,
                                outgoing,
                                network));
                    case EVENTUAL -> Mono.defer(() -> give(jobs.start(answer, request), request, outgoing, network));
                    case FAILURE -> Mono.error((Throwable) requireNonNull(answer.source));
                    case REAL ->
                        network.exchange(
                                wired == null
                                        ? outgoing
                                        : wired.redirected(outgoing).build());
                    case RESET ->
                        wired == null
                                ? Mono.error(new SocketException("Connection reset"))
                                : wired.exchange(null, delay, outgoing, network);
                    default -> {
                        Reply reply = new Reply(answer, request.plan(), request.settings(), request.mapper());
                        yield wired != null
                                ? wired.exchange(reply, delay, outgoing, network)
                                : inProcess(reply, request);
                    }
                };
        boolean delayedByServer = wired != null
                && !Set.of(Answer.Kind.FUNCTION, Answer.Kind.EVENTUAL, Answer.Kind.FAILURE, Answer.Kind.REAL)
                        .contains(answer.kind);
        return delay.isZero() || delayedByServer ? response : response.delaySubscription(delay);
    }

    private Mono<ClientResponse> inProcess(Reply reply, ApiRequest request) {
        Flux<DataBuffer> body = reply.body
                .<DataBuffer>map(DefaultDataBufferFactory.sharedInstance::wrap)
                .onErrorMap(AssertionError.class, this::failed);
        Payload payload = request.payload();
        // The request's body is read as a server would read it, so that a file or stream that fails does so here too.
        return (payload == null ? Mono.empty() : payload.chunks().then())
                .then(Mono.fromSupplier(() -> ClientResponse.create(HttpStatusCode.valueOf(reply.status))
                        .headers(headers -> headers.addAll(reply.headers))
                        .body(body)
                        .build()));
    }

    private MockFailure failed(AssertionError reason) {
        failures.add(String.valueOf(reason.getMessage()));
        return new MockFailure(String.valueOf(reason.getMessage()));
    }
}
