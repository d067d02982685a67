package dev.openapiclient.typed;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.Call;
import dev.openapiclient.engine.Execution;
import dev.openapiclient.error.DecodingException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.paging.Conventions;
import dev.openapiclient.polling.LongRunning;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.response.Items;
import dev.openapiclient.response.Outcome;
import dev.openapiclient.response.StatusHandler;
import dev.openapiclient.response.Statuses;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.MediaTypes;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Nullness;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;
import org.springframework.http.codec.ServerSentEvent;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JavaType;

/** How the end of a call becomes a method's result. */
final class BoundResult {
    final Shape shape;

    private final Plan plan;
    /** Of the body, or of each item. */
    private final JavaType type;

    private final ParameterizedTypeReference<Object> reference;
    private final boolean paginates;
    private final @Nullable StatusHandler errorBodies;
    private final Function<Call, Mono<Object>> ending;

    BoundResult(Signature signature, Plan plan, Settings settings, TypeFit fit, Consumer<String> warning) {
        this.plan = plan;
        this.shape = Shape.of(signature);
        Operation named = signature.method().getAnnotation(Operation.class);
        boolean awaits = named != null && named.await();
        boolean wantsPages = named != null && named.paginate();
        Type inside = shape.inside(signature.returned());
        Class<?> outer = ResolvableType.forType(inside).toClass();
        boolean entity = !shape.isMany() && (outer == ResponseEntity.class || outer == HttpEntity.class);
        boolean head = entity || outer == HttpHeaders.class;
        boolean collects = wantsPages && !shape.isMany() && outer != Object.class && outer.isAssignableFrom(List.class);
        Type body = entity || collects ? Shape.content(inside) : inside;
        boolean nothing = body == void.class || body == HttpHeaders.class || isUnit(body);
        this.reference = ParameterizedTypeReference.forType(nothing ? Void.class : body);
        this.type = fit.mapper.jackson().constructType(reference.getType());
        this.paginates = collects
                || (shape.isMany()
                        && (wantsPages
                                || Conventions.hasPages(plan, settings)
                                || (!fitsAnyBody() && Conventions.wrapsPages(plan, settings))));
        // A sealed result may have a subtype for the body of an error, and then that error is a result too.
        this.errorBodies = !type.getRawClass().isSealed() || type.isEnumType()
                ? null
                : context -> hasSubtype(context.response()) ? Outcome.body() : Outcome.pass();
        Function<Call, Mono<Object>> read = collects
                ? call -> items(call).collectList().cast(Object.class)
                : awaits ? call -> new Execution(call.invocation()).await(reference.getType()) : reading();
        this.ending = absence(signature, outer, head ? withHead(read, entity, mayBeAbsent(signature)) : read);
        if (wantsPages && !paginates) {
            warning.accept("'paginate' has no effect, because the result is no Flux, Stream, Flow or List");
        }
        if (awaits && (paginates || shape.isMany() || head || BinaryResults.isBinary(type.getRawClass()))) {
            fit.mismatch("'await' gives one final result, as a value or an ApiResponse");
        } else if (isReadable(fit)) {
            check(settings, awaits, fit);
        }
    }

    Mono<Object> one(Call call) {
        return ending.apply(withErrorBodies(call));
    }

    Flux<Object> many(Call call) {
        return items(withErrorBodies(call));
    }

    /** A page is fetched only when its turn comes. */
    Stream<Object> stream(Call call) {
        return many(call).toStream(paginates ? 1 : 16);
    }

    private Call withErrorBodies(Call call) {
        return errorBodies == null ? call : call.onStatus(Statuses.range(400, 599), errorBodies);
    }

    private Flux<Object> items(Call call) {
        if (type.hasRawClass(DataBuffer.class)) {
            return call.stream(byte[].class).map(DefaultDataBufferFactory.sharedInstance::wrap);
        }
        return type.hasRawClass(ApiResponse.class)
                ? call.pages().cast(Object.class)
                : paginates ? call.paginate(reference) : call.stream(reference);
    }

    private Function<Call, Mono<Object>> reading() {
        if (type.hasRawClass(ApiResponse.class)) {
            return call -> call.execute().cast(Object.class);
        }
        if (type.hasRawClass(DataBuffer.class)) {
            return call -> call.retrieve(byte[].class).map(DefaultDataBufferFactory.sharedInstance::wrap);
        }
        return BinaryResults.isBinary(type.getRawClass())
                ? call -> BinaryResults.read(call, type.getRawClass())
                : call -> call.retrieve(reference);
    }

    /** Says what a 404, and a response without a body, come to. */
    private Function<Call, Mono<Object>> absence(
            Signature signature, Class<?> outer, Function<Call, Mono<Object>> read) {
        UnaryOperator<Object> wrap = signature.wrap();
        boolean direct = shape == Shape.VALUE || shape == Shape.SUSPENDED;
        if (isUnit(outer)) {
            Object unit = KotlinSupport.unit(outer);
            return call -> read.apply(call).defaultIfEmpty(unit);
        }
        if (mayBeAbsent(signature)) {
            return call -> read.apply(call.onStatus(404, Outcome.empty())).map(wrap);
        }
        boolean kotlin = direct && signature.nullness() == Nullness.NON_NULL && outer != Void.class;
        if (!kotlin && !(direct && outer.isPrimitive() && outer != void.class)) {
            return read;
        }
        return call -> read.apply(call).map(wrap).switchIfEmpty(Mono.error(() -> new OpenApiClientException(
                        "there is no body, and the method returns " + outer.getSimpleName() + ". "
                                + (kotlin ? "Make the result nullable." : "Return an Optional or a wrapper type."))
                .in(call.invocation().client().name(), plan.id())));
    }

    private boolean mayBeAbsent(Signature signature) {
        return shape == Shape.OPTIONAL
                || ((shape == Shape.VALUE || shape == Shape.SUSPENDED) && signature.nullness() == Nullness.NULLABLE);
    }

    /** The result with the status and the headers of the last response, or those headers alone. */
    private Function<Call, Mono<Object>> withHead(
            Function<Call, Mono<Object>> read, boolean entity, boolean mayBeAbsent) {
        return call -> Mono.defer(() -> {
            AtomicReference<@Nullable ApiResponse> last = new AtomicReference<>();
            return read.apply(call.afterResponse(
                            Statuses.all(), context -> Mono.fromRunnable(() -> last.set(context.response()))))
                    .singleOptional()
                    .mapNotNull(body -> {
                        ApiResponse response = requireNonNull(last.get());
                        if (mayBeAbsent && response.status().value() == 404) {
                            return null;
                        }
                        return entity
                                ? new ResponseEntity<>(body.orElse(null), response.headers(), response.status())
                                : response.headers();
                    });
        });
    }

    private boolean hasSubtype(ApiResponse response) {
        try {
            return response.request()
                                    .mapper()
                                    .subtype(
                                            type.getRawClass(),
                                            response.schema().choose(response.json()))
                            != null
                    && !response.json().isMissingNode();
        } catch (DecodingException notAsDeclared) {
            return false;
        }
    }

    /** Refuses the types that would pass the check against the document, and fail after the request was sent. */
    private boolean isReadable(TypeFit fit) {
        Class<?> raw = type.getRawClass();
        String problem = BinaryResults.problem(type, shape.isMany() || paginates);
        if (problem == null
                && ((Shape.of(raw) != Shape.VALUE && raw != Optional.class)
                        || HttpEntity.class.isAssignableFrom(raw)
                        || raw == Iterator.class
                        || (type.isAbstract()
                                && !type.isContainerType()
                                && ReactiveAdapterRegistry.getSharedInstance().getAdapter(raw) != null))) {
            problem = "a body cannot be read as " + raw.getSimpleName()
                    + " here; return a Flux or a Stream for items, or a Mono, a ResponseEntity or a plain value";
        }
        if (problem != null) {
            fit.mismatch(problem);
        }
        return problem == null;
    }

    private void check(Settings settings, boolean awaits, TypeFit fit) {
        List<Content> contents = plan.responses().successes().stream()
                .flatMap(response -> response.contents().stream()
                        .sorted(Comparator.comparing(content -> shape.isMany() && !Items.isSequence(content.type())))
                        .limit(1))
                .toList();
        if (fitsAnyBody()) {
            return;
        }
        if (awaits) {
            fit.result(type, List.of(LongRunning.resultSchema(plan, settings)));
            return;
        }
        if (contents.isEmpty() && !plan.responses().successes().isEmpty() && !type.isMapLikeType()) {
            fit.mismatch(
                    "the result is " + type.getRawClass().getSimpleName() + ", and no successful response has a body");
        }
        List<Schema> schemas = new ArrayList<>();
        for (Content content : contents) {
            Schema schema = content.schema();
            if (!shape.isMany() || paginates) {
                schemas.add(paginates ? Conventions.itemSchema(plan, settings, schema) : schema);
            } else if (!Items.isSequence(content.type()) && schema.is("object")) {
                fit.mismatch("the result is a " + (shape == Shape.FLUX ? "Flux" : "sequence")
                        + ", and the response is one object; return a "
                        + (shape == Shape.FLUX ? "Mono" : "single value")
                        + ", or set 'paging'");
            } else if (!MediaTypes.isEvents(content.type())
                    || !(content.itemSchema().is("string")
                            || content.itemSchema().property("data").is("string"))) {
                schemas.add(content.itemSchema());
            }
        }
        fit.result(type, schemas);
    }

    /** Such a type may as well mean the whole of a page as one of its items. */
    private boolean fitsAnyBody() {
        return type.hasRawClass(String.class)
                || type.hasRawClass(DataBuffer.class)
                || TypeFit.takesAnything(type)
                || type.hasRawClass(ServerSentEvent.class);
    }

    private static boolean isUnit(Type type) {
        return type.getTypeName().equals("kotlin.Unit");
    }
}
