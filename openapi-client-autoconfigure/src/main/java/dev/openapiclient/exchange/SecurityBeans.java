package dev.openapiclient.exchange;

import dev.openapiclient.error.OpenApiClientException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.security.oauth2.client.endpoint.AbstractOAuth2AuthorizationGrantRequest;
import org.springframework.security.oauth2.client.endpoint.OAuth2AccessTokenResponseClient;
import org.springframework.security.oauth2.client.endpoint.ReactiveOAuth2AccessTokenResponseClient;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.ReactiveClientRegistrationRepository;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Finds Spring Security's beans in a servlet or a reactive application. A look-up may block, so it leaves the event loop. */
final class SecurityBeans {
    private final @Nullable BeanFactory beans;

    SecurityBeans(@Nullable BeanFactory beans) {
        this.beans = beans;
    }

    Mono<ClientRegistration> registration(String id) {
        return bean(ReactiveClientRegistrationRepository.class)
                .flatMap(repository -> repository.findByRegistrationId(id))
                .switchIfEmpty(bean(ClientRegistrationRepository.class)
                        .mapNotNull(repository -> repository.findByRegistrationId(id)))
                .switchIfEmpty(Mono.error(() -> new OpenApiClientException("there is no OAuth2 client registration '"
                        + id + "'. Declare it under spring.security.oauth2.client.registration.")));
    }

    <T> Mono<T> bean(Class<T> type) {
        return Mono.justOrEmpty(beans)
                .publishOn(Schedulers.boundedElastic())
                .mapNotNull(factory -> factory.getBeanProvider(type).getIfUnique());
    }

    /** The application's beans of a type, and then the usual one. Blocks. */
    <T> List<T> before(Class<T> type, T usual) {
        return Stream.concat(
                        Stream.ofNullable(beans).flatMap(factory -> factory.getBeanProvider(type)
                                .orderedStream()),
                        Stream.of(usual))
                .toList();
    }

    /** The application's token client for a grant, of either kind. Blocks. */
    <T extends AbstractOAuth2AuthorizationGrantRequest>
            Optional<ReactiveOAuth2AccessTokenResponseClient<T>> tokenClient(Class<T> grant) {
        return this.<ReactiveOAuth2AccessTokenResponseClient<T>>find(
                        ReactiveOAuth2AccessTokenResponseClient.class, grant)
                .or(() -> blockingTokenClient(grant)
                        .map(client -> request -> Mono.fromCallable(() -> client.getTokenResponse(request))
                                .subscribeOn(Schedulers.boundedElastic())));
    }

    /** Blocks. */
    <T extends AbstractOAuth2AuthorizationGrantRequest>
            Optional<OAuth2AccessTokenResponseClient<T>> blockingTokenClient(Class<T> grant) {
        return find(OAuth2AccessTokenResponseClient.class, grant);
    }

    private <T> Optional<T> find(Class<?> type, Class<?> grant) {
        return Optional.ofNullable(beans)
                .map(factory -> factory.<T>getBeanProvider(ResolvableType.forClassWithGenerics(type, grant))
                        .getIfUnique());
    }
}
