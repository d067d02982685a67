package dev.openapiclient.exchange;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.request.Grant;
import dev.openapiclient.response.ApiResponse;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Adds the credentials that have to be fetched, and renews them once after a 401. */
final class Authenticator {
    private static final boolean SPRING_SECURITY = ClassUtils.isPresent(
            "org.springframework.security.oauth2.client.registration.ClientRegistration",
            Authenticator.class.getClassLoader());

    private final Hooks hooks;
    private final Supplier<OAuth2Tokens> oauth2;

    Authenticator(Connections connections, Hooks hooks) {
        this.hooks = hooks;
        this.oauth2 = org.springframework.util.function.SingletonSupplier.of(
                () -> new OAuth2Tokens(connections, new SecurityBeans(hooks.beans())));
    }

    /** Who is signed in on this thread. Later pages, and a call that waits for its document, go on on other ones. */
    static @Nullable Object user() {
        return SPRING_SECURITY ? UserTokens.onThisThread() : null;
    }

    Mono<ApiResponse> exchange(ApiRequest request, CallState call, Interceptor.Chain next) {
        List<Grant> pending = request.grants().isEmpty()
                ? List.of()
                : request.grants().stream().filter(Grant::isFetched).toList();
        if (pending.isEmpty()) {
            return next.exchange(request);
        }
        return tokens(request, call, pending, List.of())
                .flatMap(tokens -> next.exchange(with(request, pending, tokens)).flatMap(response -> {
                    if (response.status().value() != 401 || call.renewed) {
                        return Mono.just(response);
                    }
                    call.renewed = true;
                    // Even if this body cannot be sent again, the next call should not use the rejected token.
                    return tokens(request, call, pending, tokens)
                            .flatMap(renewed -> renewed.equals(tokens) || !request.isReplayable()
                                    ? Mono.just(response)
                                    : next.exchange(with(request, pending, renewed)));
                }));
    }

    private Mono<List<String>> tokens(ApiRequest request, CallState call, List<Grant> grants, List<String> rejected) {
        return Flux.fromIterable(grants)
                .concatMap(grant -> token(request, call, grant, rejected)
                        .switchIfEmpty(Mono.error(() -> new OpenApiClientException("the credentials for '"
                                + grant.scheme().name() + "' gave no token, so nothing was sent.")))
                        .onErrorMap(
                                failure -> !(failure instanceof OpenApiClientException),
                                failure -> new OpenApiClientException(
                                        "the credentials for '" + grant.scheme().name()
                                                + "' failed, so nothing was sent.",
                                        MaskedFailure.of(failure, request.masking()::text))))
                .doOnNext(call.conversation.secrets::add)
                .collectList();
    }

    private Mono<String> token(ApiRequest request, CallState call, Grant grant, List<String> rejected) {
        if (grant.source() instanceof Credentials.Supplied supplied) {
            return Mono.defer(supplied.tokens());
        }
        return Mono.justOrEmpty(hooks.oauth2Token().apply(request))
                .switchIfEmpty(Mono.defer(() -> oauth2.get().token(request, grant, call.conversation.user, rejected)));
    }

    private static ApiRequest with(ApiRequest request, List<Grant> grants, List<String> tokens) {
        ApiRequest authenticated = request;
        for (int i = 0; i < grants.size(); i++) {
            authenticated = authenticated.withSecret(grants.get(i).scheme(), tokens.get(i));
        }
        return authenticated;
    }
}
