package dev.openapiclient.engine;

import dev.openapiclient.exchange.CallState;
import dev.openapiclient.exchange.Conversation;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.paging.Page;
import dev.openapiclient.paging.Pager;
import dev.openapiclient.paging.Turn;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Hop;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.response.Decision;
import dev.openapiclient.response.Download;
import dev.openapiclient.response.Items;
import dev.openapiclient.support.Internal;
import java.lang.reflect.Type;
import java.net.URI;
import java.nio.file.Path;
import java.util.function.Function;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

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
        return (Flux<T>) streaming(
                type != byte[].class,
                decision -> decision.readsBody() ? Items.of(decision.response(), type) : decision.items(type));
    }

    public Mono<Path> download(Path file) {
        return streaming(
                        false,
                        decision -> decision.readsBody()
                                ? Download.save(decision.response(), file)
                                : Mono.justOrEmpty((Path) decision.result(Path.class)))
                .singleOrEmpty();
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
        return execution.startMany((catalog, conversation) ->
                Pager.walk(turn -> page(call.plan(catalog), turn, conversation), content, instead));
    }

    private Mono<Decision> page(Plan plan, Turn turn, Conversation conversation) {
        ApiRequest prepared = execution.prepare(
                plan,
                turn.apply(call.inputs(), plan, call.client().mapper()),
                plan.responses().accept());
        URI link = turn.url();
        ApiRequest request = link == null ? prepared : Hop.follow(prepared, link, true);
        return execution.decide(request, new CallState(request.settings(), false, conversation));
    }

    private <T> Flux<T> streaming(boolean items, Function<Decision, Publisher<T>> read) {
        return execution.startMany((catalog, conversation) -> {
            Plan plan = call.plan(catalog);
            ApiRequest request = execution.prepare(
                    plan,
                    call.inputs(),
                    items
                            ? plan.responses().accept(Items::isSequence)
                            : plan.responses().accept());
            return Flux.using(
                    () -> new CallState(request.settings(), true, conversation),
                    state -> execution.decide(request, state).flatMapMany(read),
                    CallState::end);
        });
    }
}
