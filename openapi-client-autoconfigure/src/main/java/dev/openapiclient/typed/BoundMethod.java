package dev.openapiclient.typed;

import dev.openapiclient.Call;
import dev.openapiclient.Scope;
import dev.openapiclient.engine.Blocking;
import dev.openapiclient.error.DecodingException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.paging.Conventions;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.response.Items;
import dev.openapiclient.response.Outcome;
import dev.openapiclient.response.StatusHandler;
import dev.openapiclient.response.Statuses;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.MediaTypes;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.codec.ServerSentEvent;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JavaType;

/** One method with its operation: how its arguments become a call, and the call's end its result. */
final class BoundMethod {
    final Plan plan;
    final BoundArguments arguments;

    private final Shape shape;
    private final Class<?> resultClass;
    private final ParameterizedTypeReference<Object> result;
    private final boolean paginates;
    private final @Nullable StatusHandler errorBodies;

    BoundMethod(Class<?> owner, Method method, Plan plan, Settings settings, TypeFit fit) {
        this.plan = plan;
        this.arguments = new BoundArguments(owner, method, plan, fit);
        this.shape = Shape.of(method.getReturnType());
        Type returned = GenericTypeResolver.resolveType(method.getGenericReturnType(), owner);
        Type inner = shape == Shape.VALUE
                ? returned
                : returned instanceof ParameterizedType wrapper ? wrapper.getActualTypeArguments()[0] : Object.class;
        JavaType type = fit.mapper.jackson().constructType(inner == void.class ? Void.class : inner);
        Operation named = method.getAnnotation(Operation.class);
        this.resultClass = type.getRawClass();
        this.result = ParameterizedTypeReference.forType(inner == void.class ? Void.class : inner);
        this.paginates =
                shape == Shape.FLUX && ((named != null && named.paginate()) || Conventions.hasPages(plan, settings));
        // A sealed result may have a subtype for the body of an error, and then that error is a result too.
        this.errorBodies = !resultClass.isSealed() || resultClass.isEnum()
                ? null
                : context -> hasSubtype(context.response()) ? Outcome.body() : Outcome.pass();
        checkResult(type, settings, fit);
    }

    @Nullable
    Object invoke(Scope scope, @Nullable Object[] values) {
        Call call = call(scope, values);
        return switch (shape) {
            case MONO -> one(call);
            case FLUX -> many(call);
            case FUTURE -> one(call).toFuture();
            case OPTIONAL ->
                Optional.ofNullable(Blocking.result(call.invocation(), one(call.onStatus(404, Outcome.empty()))));
            case VALUE ->
                Blocking.result(
                        call.invocation(),
                        !resultClass.isPrimitive()
                                ? one(call)
                                : one(call).switchIfEmpty(Mono.error(() -> new OpenApiClientException(
                                                "there is no body, and the method returns " + resultClass
                                                        + ". Return an Optional or a wrapper type.")
                                        .in(scope.core().client().name(), plan.id()))));
        };
    }

    Publisher<Object> publisher(Scope scope, @Nullable Object[] values) {
        return shape == Shape.FLUX ? many(call(scope, values)) : one(call(scope, values));
    }

    private Call call(Scope scope, @Nullable Object[] values) {
        Call call = arguments.apply(scope.operation(plan.id()), values);
        return errorBodies == null ? call : call.onStatus(Statuses.range(400, 599), errorBodies);
    }

    private Mono<Object> one(Call call) {
        return resultClass == ApiResponse.class ? call.execute().cast(Object.class) : call.retrieve(result);
    }

    private Flux<Object> many(Call call) {
        return resultClass == ApiResponse.class
                ? call.pages().cast(Object.class)
                : paginates ? call.paginate(result) : call.stream(result);
    }

    private boolean hasSubtype(ApiResponse response) {
        try {
            return response.request()
                                    .mapper()
                                    .subtype(resultClass, response.schema().choose(response.json()))
                            != null
                    && !response.json().isMissingNode();
        } catch (DecodingException notAsDeclared) {
            return false;
        }
    }

    private void checkResult(JavaType type, Settings settings, TypeFit fit) {
        List<Content> contents = plan.responses().successes().stream()
                .flatMap(response -> response.contents().stream()
                        .sorted(Comparator.comparing(
                                content -> shape == Shape.FLUX && !Items.isSequence(content.type())))
                        .limit(1))
                .toList();
        if (resultClass == String.class || TypeFit.takesAnything(type) || resultClass == ServerSentEvent.class) {
            return;
        }
        if (contents.isEmpty() && !plan.responses().successes().isEmpty() && !type.isMapLikeType()) {
            fit.mismatch("the result is " + resultClass.getSimpleName() + ", and no successful response has a body");
        }
        List<Schema> schemas = new ArrayList<>();
        for (Content content : contents) {
            Schema schema = content.schema();
            if (shape != Shape.FLUX || paginates) {
                schemas.add(paginates ? Conventions.itemSchema(plan, settings, schema) : schema);
            } else if (!Items.isSequence(content.type()) && schema.is("object")) {
                fit.mismatch("the result is a Flux, and the response is one object; return a Mono, or set 'paging'");
            } else if (!MediaTypes.isEvents(content.type())
                    || !(content.itemSchema().is("string")
                            || content.itemSchema().property("data").is("string"))) {
                schemas.add(content.itemSchema());
            }
        }
        fit.result(type, schemas);
    }
}
