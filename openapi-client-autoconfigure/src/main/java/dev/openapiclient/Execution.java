package dev.openapiclient;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.exchange.CallState;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.paging.Pager;
import dev.openapiclient.paging.Turn;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Payload;
import dev.openapiclient.request.Requests;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.response.Callbacks;
import dev.openapiclient.response.Contract;
import dev.openapiclient.response.Decision;
import dev.openapiclient.response.Download;
import dev.openapiclient.response.Items;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.settings.Validation;
import java.lang.reflect.Type;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** The one way that a call travels: prepared request, exchange, contract, callbacks, value. */
final class Execution {
    private final Call call;
    private final Engine engine;

    Execution(Call call) {
        this.call = call;
        this.engine = call.client.engine;
    }

    /** The request, after every check that sending would make. */
    ApiRequest check() {
        try {
            ApiRequest request = prepare(engine.document.now(), null, false);
            // Looking at a file blocks, so on an event loop a missing one shows only when it is sent.
            if (!Schedulers.isInNonBlockingThread()) {
                Optional.ofNullable(request.payload()).ifPresent(Payload::measure);
            }
            return request;
        } catch (OpenApiClientException refusal) {
            throw refusal.in(engine.name, call.name());
        }
    }

    Mono<ApiResponse> response() {
        return named(whenLoaded(catalog -> {
            ApiRequest request = prepare(catalog, null, false);
            return respond(request, new CallState(request.settings(), false));
        }));
    }

    @SuppressWarnings("unchecked")
    <T> Mono<T> value(Type type) {
        return named(whenLoaded(catalog -> {
            ApiRequest request = prepare(catalog, null, false);
            CallState state = new CallState(request.settings(), false);
            return request.settings().get(Callbacks.SETTING).isEmpty()
                    ? respond(request, state).mapNotNull(response -> Callbacks.requireSuccess(response)
                            .<T>as(type))
                    : decide(request, state).mapNotNull(decision -> (T) decision.result(type));
        }));
    }

    @SuppressWarnings("unchecked")
    <T> Flux<T> stream(Type type) {
        return (Flux<T>) streaming(
                type != byte[].class,
                decision -> decision.readsBody() ? Items.of(decision.response(), type) : decision.items(type));
    }

    Mono<Path> download(Path file) {
        return streaming(
                        false,
                        decision -> decision.readsBody()
                                ? Download.save(decision.response(), file)
                                : Mono.justOrEmpty((Path) decision.result(Path.class)))
                .singleOrEmpty();
    }

    @SuppressWarnings("unchecked")
    <T> Flux<T> items(Type type) {
        return (Flux<T>) Pager.walk(this::decision, page -> page.items(type), decision -> decision.items(type))
                .doOnError(this::name);
    }

    Flux<ApiResponse> pages() {
        return Pager.walk(this::decision, page -> Flux.just(page.response()), decision -> decision.items(
                                ApiResponse.class)
                        .cast(ApiResponse.class))
                .doOnError(this::name);
    }

    Plan plan(Catalog catalog) {
        return call.rawMethod == null ? catalog.plan(call.target) : catalog.raw(call.rawMethod.name(), call.target);
    }

    Settings settings(Plan plan) {
        return call.client
                .settings
                .merge(call.scope)
                .merge(call.client.settingsOf(plan))
                .merge(call.own);
    }

    private Mono<Decision> decision(@Nullable Turn turn) {
        return whenLoaded(catalog -> {
            ApiRequest request = prepare(catalog, turn, false);
            return decide(request, new CallState(request.settings(), false));
        });
    }

    private <T> Flux<T> streaming(boolean items, Function<Decision, Publisher<T>> read) {
        return whenLoaded(catalog -> Mono.just(prepare(catalog, null, items)))
                .flatMapMany(request -> Flux.using(
                        () -> new CallState(request.settings(), true),
                        state -> decide(request, state).flatMapMany(read),
                        CallState::end))
                .doOnError(this::name);
    }

    private ApiRequest prepare(Catalog catalog, @Nullable Turn turn, boolean items) {
        Plan plan = plan(catalog);
        SettingsCheck.credentials(catalog, call.scope, List.of());
        SettingsCheck.credentials(catalog, call.own, List.of());
        String accept = items
                ? plan.responses().accept(Items::isSequence)
                : plan.responses().accept();
        ApiRequest request = Requests.prepare(
                engine.name,
                plan,
                turn == null ? call.inputs : turn.apply(call.inputs, plan, engine.mapper),
                settings(plan),
                engine.mapper,
                accept);
        URI link = turn == null ? null : turn.url();
        return link == null ? request : request.at(link, true);
    }

    private Mono<Decision> decide(ApiRequest request, CallState state) {
        // The exchange keeps the deadline itself, so another timer is needed only where callbacks may take time.
        return respond(request, state)
                .flatMap(response ->
                        Callbacks.any(response) ? state.limit(Callbacks.decide(response)) : Callbacks.decide(response));
    }

    private Mono<ApiResponse> respond(ApiRequest request, CallState state) {
        Mono<ApiResponse> response = engine.exchange.perform(request, state);
        if (request.settings().get(Setting.RESPONSE_VALIDATION) != Validation.OFF) {
            response = response.flatMap(Contract::hold);
        }
        return request.settings().get(Callbacks.SETTING).isEmpty()
                ? response
                : response.flatMap(each -> Callbacks.any(each) ? state.limit(Callbacks.listen(each)) : Mono.just(each));
    }

    private <T> Mono<T> whenLoaded(Function<Catalog, Mono<T>> work) {
        return Mono.defer(() -> {
            Catalog catalog = engine.document.ifLoaded();
            return catalog != null
                    ? work.apply(catalog)
                    : engine.document.later().flatMap(work);
        });
    }

    private <T> Mono<T> named(Mono<T> result) {
        return result.doOnError(this::name);
    }

    private void name(Throwable failure) {
        if (failure instanceof OpenApiClientException own) {
            own.in(engine.name, call.name());
        }
    }
}
