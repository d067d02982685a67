package dev.openapiclient.engine;

import dev.openapiclient.exchange.CallState;
import dev.openapiclient.exchange.Conversation;
import dev.openapiclient.exchange.Progress;
import dev.openapiclient.exchange.Retries;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.paging.Page;
import dev.openapiclient.paging.PageRequests;
import dev.openapiclient.paging.Pager;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Requests;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.response.Decision;
import dev.openapiclient.response.Download;
import dev.openapiclient.response.ItemStream;
import dev.openapiclient.response.Items;
import dev.openapiclient.response.Source;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Internal;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** The endings of a call that give many values, or a file. */
@Internal
public final class Streaming {
    private final Invocation call;
    private final Execution execution;

    public Streaming(Invocation call) {
        this.call = call;
        this.execution = new Execution(call);
    }

    @SuppressWarnings("unchecked")
    public <T> Flux<T> stream(Type type) {
        return (Flux<T>) streaming(type != byte[].class, source -> ItemStream.of(source, type));
    }

    public Mono<Path> download(Path file) {
        return streaming(false, source -> Download.save(source, file).flux()).singleOrEmpty();
    }

    @SuppressWarnings("unchecked")
    public <T> Flux<T> items(Type type) {
        return (Flux<T>) walk(page -> page.items(type), decision -> decision.items(type));
    }

    public Flux<ApiResponse> pages() {
        return walk(page -> Flux.just(page.response()), decision -> decision.items(ApiResponse.class)
                .cast(ApiResponse.class));
    }

    private <T> Flux<T> walk(Function<Page, Flux<T>> content, Function<Decision, Flux<T>> instead) {
        return execution.startMany((catalog, conversation) -> Pager.walk(
                () -> pageRequests(call.plan(catalog)),
                request -> execution.decide(
                        request, new CallState(request.settings(), false, conversation), JsonNode.class),
                content,
                instead));
    }

    private PageRequests pageRequests(Plan plan) {
        // The operation that fetches further pages is part of this call, and so has its settings.
        return new PageRequests(
                plan,
                call.inputs(),
                (each, inputs) -> each == plan
                        ? execution.prepare(plan, inputs, plan.responses().accept())
                        : Requests.prepare(
                                call.client().name(),
                                each,
                                inputs,
                                call.settings(plan),
                                call.client().mapper(),
                                each.responses().accept()));
    }

    private <T> Flux<T> streaming(boolean items, Function<Source, Flux<T>> read) {
        return execution.startMany((catalog, conversation) -> {
            Plan plan = call.plan(catalog);
            String accept = items
                    ? plan.responses().accept(Items::isSequence)
                    : plan.responses().accept();
            AtomicLong before = new AtomicLong();
            Consumer<Progress> listener = call.settings(plan).find(Progress.LISTENER);
            Execution counting = listener == null
                    ? execution
                    : new Execution(call.change(
                            own -> own.with(Progress.LISTENER, step -> listener.accept(after(before.get(), step)))));
            return read.apply(new Opening(counting.prepare(plan, call.inputs(), accept), conversation, before));
        });
    }

    /** A resumed download goes on counting. */
    private static Progress after(long before, Progress step) {
        return step.upload()
                ? step
                : new Progress(false, before + step.bytes(), step.total() < 0 ? step.total() : before + step.total());
    }

    private final class Opening implements Source {
        private final ApiRequest request;
        private final Conversation conversation;
        private final AtomicLong before;

        Opening(ApiRequest request, Conversation conversation, AtomicLong before) {
            this.request = request;
            this.conversation = conversation;
            this.before = before;
        }

        @Override
        public ApiRequest request() {
            return request;
        }

        @Override
        public <T> Flux<T> open(ApiRequest changed, Function<Decision, Publisher<T>> read) {
            return Flux.using(
                    () -> new CallState(changed.settings(), true, conversation),
                    state -> execution.decide(changed, state, Void.class).flatMapMany(read),
                    CallState::end);
        }

        @Override
        public Mono<Void> pause(int retry, @Nullable Duration asked) {
            Duration longest = request.settings().get(Setting.RETRY_MAX_DELAY);
            Duration wait = asked == null
                    ? Retries.backoff(request.settings().get(Setting.RETRY_INITIAL_DELAY), longest, retry)
                    : asked.compareTo(longest) < 0 ? asked : longest;
            return call.client().engine.parts.hooks().sleep().apply(wait).then();
        }

        @Override
        public void countFrom(long bytes) {
            before.set(bytes);
        }
    }
}
