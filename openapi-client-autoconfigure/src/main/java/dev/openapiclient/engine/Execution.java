package dev.openapiclient.engine;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.exchange.CallState;
import dev.openapiclient.exchange.Conversation;
import dev.openapiclient.exchange.Retries;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.polling.Poller;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Inputs;
import dev.openapiclient.request.Payload;
import dev.openapiclient.request.Requests;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.response.Callbacks;
import dev.openapiclient.response.Contract;
import dev.openapiclient.response.Decision;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Validation;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Relay;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** The one way that a call travels: prepared request, exchange, contract, callbacks, value. */
@Internal
public final class Execution {
    private final Invocation call;
    private final Engine engine;

    public Execution(Invocation call) {
        this.call = call;
        this.engine = call.client().engine;
    }

    /** The request, after every check that sending would make. */
    ApiRequest check() {
        try {
            ApiRequest request = prepare(engine.document.now());
            // Looking at a file blocks, so on an event loop a missing one shows only when it is sent.
            if (!Schedulers.isInNonBlockingThread()) {
                Optional.ofNullable(request.payload()).ifPresent(Payload::measure);
            }
            return request;
        } catch (OpenApiClientException refusal) {
            throw refusal.in(engine.name, call.name());
        }
    }

    public Mono<ApiResponse> response() {
        return start((catalog, conversation) -> {
            ApiRequest request = prepare(catalog);
            return respond(request, new CallState(request.settings(), false, conversation), ApiResponse.class);
        });
    }

    public <T> Mono<T> value(Type type) {
        return Relay.mono(downstream -> new Reading<>(downstream, type));
    }

    /** Callbacks and the contract are about the operation's own answer, so its polls pass neither. */
    @SuppressWarnings("unchecked")
    public <T> Mono<T> await(Type type) {
        return start((catalog, conversation) -> {
            ApiRequest request = prepare(catalog);
            Poller poller = new Poller(
                    request,
                    (plan, inputs) -> prepare(plan, inputs, plan.responses().accept()),
                    poll -> engine.exchange.perform(poll, new CallState(poll.settings(), false, conversation)),
                    answer -> Optional.ofNullable(Retries.retryAfter(answer.headers())),
                    engine.parts.hooks().sleep());
            return (Mono<T>) decide(request, new CallState(request.settings(), false, conversation), ApiResponse.class)
                    .flatMap(decision -> decision.readsBody()
                            ? poller.follow(decision.response(), type)
                            : Mono.justOrEmpty(decision.result(type)));
        });
    }

    /** Begins a conversation for each subscription, and does the work once the document is loaded. */
    <T> Mono<T> start(BiFunction<Catalog, Conversation, Mono<T>> work) {
        return Relay.mono(downstream -> new Run<T, T>(downstream) {
            @Override
            Mono<T> work(Catalog catalog) {
                return work.apply(catalog, conversation);
            }

            @Override
            protected void completed(@Nullable T value) {
                give(value);
            }
        });
    }

    /** As {@link #start}, for work that gives many values. */
    <T> Flux<T> startMany(BiFunction<Catalog, Conversation, Flux<T>> work) {
        return start((catalog, conversation) -> Mono.just(
                        work.apply(catalog, conversation).doOnError(failure -> explain(failure, conversation))))
                .flatMapMany(values -> values);
    }

    ApiRequest prepare(Catalog catalog) {
        Plan plan = call.plan(catalog);
        return prepare(plan, call.inputs(), plan.responses().accept());
    }

    ApiRequest prepare(Plan plan, Inputs inputs, @Nullable String accept) {
        CredentialsCheck.check(plan.catalog(), call.scope(), List.of());
        CredentialsCheck.check(plan.catalog(), call.own(), List.of());
        return Requests.prepare(engine.name, plan, inputs, call.settings(plan), engine.mapper, accept);
    }

    /** @param type what the body is likely to be read as */
    Mono<Decision> decide(ApiRequest request, CallState state, Type type) {
        // The exchange keeps the deadline itself, so another timer is needed only where callbacks may take time.
        return respond(request, state, type)
                .flatMap(response ->
                        Callbacks.any(response) ? state.limit(Callbacks.decide(response)) : Callbacks.decide(response));
    }

    private Mono<ApiResponse> respond(ApiRequest request, CallState state, Type type) {
        Mono<ApiResponse> response = engine.exchange.perform(request, state);
        if (request.settings().get(Setting.RESPONSE_VALIDATION) != Validation.OFF) {
            response = response.flatMap(each -> Contract.hold(each, type, engine::xsd));
        }
        return request.settings().get(Callbacks.SETTING).isEmpty()
                ? response
                : response.flatMap(each -> Callbacks.any(each) ? state.limit(Callbacks.listen(each)) : Mono.just(each));
    }

    private void explain(Throwable failure, Conversation conversation) {
        conversation.mask(failure);
        if (failure instanceof OpenApiClientException own) {
            own.in(engine.name, call.name());
        }
    }

    /** One subscription to the call. */
    private abstract class Run<T, R> extends Relay<T, R> {

        final Conversation conversation = engine.exchange.begin();

        Run(CoreSubscriber<? super R> downstream) {
            super(downstream);
        }

        abstract Mono<? extends T> work(Catalog catalog);

        @Override
        protected Mono<? extends T> source() {
            Catalog catalog = engine.document.ifLoaded();
            return catalog != null ? work(catalog) : engine.document.whenLoaded(this::work);
        }

        @Override
        protected Throwable explain(Throwable failure) {
            Execution.this.explain(failure, conversation);
            return failure;
        }
    }

    /** Gives the body as a type, or what a callback gives in its place. */
    private final class Reading<T> extends Run<Object, T> {

        private final Type type;

        Reading(CoreSubscriber<? super T> downstream, Type type) {
            super(downstream);
            this.type = type;
        }

        @Override
        Mono<?> work(Catalog catalog) {
            ApiRequest request = prepare(catalog);
            CallState state = new CallState(request.settings(), false, conversation);
            return request.settings().get(Callbacks.SETTING).isEmpty()
                    ? respond(request, state, type)
                    : decide(request, state, type);
        }

        @Override
        @SuppressWarnings("unchecked")
        protected void completed(@Nullable Object answer) {
            give(
                    answer instanceof ApiResponse response
                            ? Callbacks.requireSuccess(response).as(type)
                            : answer instanceof Decision decision ? (T) decision.result(type) : null);
        }
    }
}
