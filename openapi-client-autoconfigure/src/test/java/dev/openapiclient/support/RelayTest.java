package dev.openapiclient.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.util.context.Context;

class RelayTest {

    private final List<String> seen = new CopyOnWriteArrayList<>();
    private final AtomicReference<Step> step = new AtomicReference<>();

    @Test
    void givesNothingBeforeItIsAskedTo() {
        Listener listener = new Listener();
        relay(Mono.just("a"), text -> Mono.just(text + "b")).subscribe(listener);
        assertThat(seen).isEmpty();

        listener.request(1);
        assertThat(seen).containsExactly("ended", "ab", "complete");
    }

    @Test
    void cancellingReachesWhatItFollows() {
        Listener listener = new Listener();
        relay(Mono.just("a"), text -> Mono.<String>never().doOnCancel(() -> seen.add("cancelled")))
                .subscribe(listener);
        listener.request(1);
        listener.cancel();

        assertThat(seen).containsExactly("ended", "cancelled");
    }

    @Test
    void explainsAFailureWhereverItArose() {
        IllegalStateException cause = new IllegalStateException();
        List<Mono<String>> failing = List.of(
                relay(Mono.error(cause), Mono::just),
                relay(Mono.just("a"), text -> Mono.error(cause)),
                relay(Mono.just("a"), text -> {
                    throw cause;
                }));

        failing.forEach(
                each -> assertThatThrownBy(each::block).hasMessage("explained").hasCause(cause));
    }

    @Test
    void bothSourcesSeeTheSubscribersContext() {
        Mono<String> tenant = Mono.deferContextual(context -> Mono.just(context.get("tenant")));

        assertThat(relay(tenant, first -> tenant.map(second -> first + second))
                        .contextWrite(Context.of("tenant", "n"))
                        .block())
                .isEqualTo("nn");
    }

    @Test
    void anAbortThatRacesWithTheValueEndsItOnce() {
        for (int round = 0; round < 2000; round++) {
            seen.clear();
            Sinks.One<String> source = Sinks.one();
            Listener listener = new Listener();
            relay(source.asMono(), Mono::just).subscribe(listener);
            listener.request(1);

            CompletableFuture<Void> other = CompletableFuture.runAsync(step.get()::stop);
            source.tryEmitValue("a");
            other.join();

            assertThat(seen).isIn(List.of("ended", "a", "complete"), List.of("ended", "explained"));
        }
    }

    private Mono<String> relay(Mono<String> source, Function<String, Mono<String>> next) {
        return Relay.mono(downstream -> {
            step.set(new Step(downstream, source, next));
            return step.get();
        });
    }

    private final class Step extends Relay<String, String> {

        private final Mono<String> source;
        private final Function<String, Mono<String>> next;

        Step(CoreSubscriber<? super String> downstream, Mono<String> source, Function<String, Mono<String>> next) {
            super(downstream);
            this.source = source;
            this.next = next;
        }

        void stop() {
            abort(new IllegalStateException());
        }

        @Override
        protected Mono<String> source() {
            return source;
        }

        @Override
        protected void completed(String value) {
            follow(next.apply(value));
        }

        @Override
        protected Throwable explain(Throwable failure) {
            return new IllegalArgumentException("explained", failure);
        }

        @Override
        protected void ended() {
            seen.add("ended");
        }
    }

    private final class Listener extends BaseSubscriber<String> {

        @Override
        protected void hookOnSubscribe(Subscription subscription) {
            // It asks later.
        }

        @Override
        protected void hookOnNext(String value) {
            seen.add(value);
        }

        @Override
        protected void hookOnComplete() {
            seen.add("complete");
        }

        @Override
        protected void hookOnError(Throwable failure) {
            seen.add(failure.getMessage());
        }
    }
}
