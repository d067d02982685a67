package dev.openapiclient.exchange;

import dev.openapiclient.error.OpenApiClientException;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.oauth2.client.AuthorizedClientServiceOAuth2AuthorizedClientManager;
import org.springframework.security.oauth2.client.AuthorizedClientServiceReactiveOAuth2AuthorizedClientManager;
import org.springframework.security.oauth2.client.OAuth2AuthorizeRequest;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClientProviderBuilder;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClientService;
import org.springframework.security.oauth2.client.ReactiveOAuth2AuthorizedClientProviderBuilder;
import org.springframework.security.oauth2.client.ReactiveOAuth2AuthorizedClientService;
import org.springframework.security.oauth2.client.authentication.OAuth2AuthenticationToken;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.ReactiveClientRegistrationRepository;
import org.springframework.security.oauth2.core.OAuth2Token;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Finds the signed-in user's token, and client registrations, in a servlet or a reactive application. */
final class UserTokens {
    private final @Nullable BeanFactory beans;

    UserTokens(@Nullable BeanFactory beans) {
        this.beans = beans;
    }

    static @Nullable Object onThisThread() {
        return SecurityContextHolder.getContext().getAuthentication();
    }

    Mono<ClientRegistration> registration(String id) {
        return bean(ReactiveClientRegistrationRepository.class)
                .flatMap(repository -> repository.findByRegistrationId(id))
                .switchIfEmpty(bean(ClientRegistrationRepository.class)
                        .mapNotNull(repository -> repository.findByRegistrationId(id)))
                .switchIfEmpty(Mono.error(() -> new OpenApiClientException("there is no OAuth2 client registration '"
                        + id + "'. Declare it under spring.security.oauth2.client.registration.")));
    }

    /**
     * @param registration null for the token that the user signed in with
     * @param onThread the user of the thread that made the call, for want of one in the Reactor context
     */
    Mono<String> token(@Nullable String registration, @Nullable Object onThread) {
        return ReactiveSecurityContextHolder.getContext()
                .mapNotNull(SecurityContext::getAuthentication)
                .switchIfEmpty(Mono.justOrEmpty(onThread).cast(Authentication.class))
                .flatMap(user -> {
                    if (registration == null && user.getCredentials() instanceof OAuth2Token bearer) {
                        return Mono.just(bearer.getTokenValue());
                    }
                    String id = registration == null && user instanceof OAuth2AuthenticationToken login
                            ? login.getAuthorizedClientRegistrationId()
                            : registration;
                    return id == null
                            ? Mono.<String>empty()
                            : authorized(OAuth2AuthorizeRequest.withClientRegistrationId(id)
                                            .principal(user)
                                            .build())
                                    .map(client -> client.getAccessToken().getTokenValue());
                })
                .switchIfEmpty(
                        Mono.error(
                                () -> new OpenApiClientException(
                                        "there is no signed-in user with an OAuth2 token, so nothing was sent. Subscribe to the call on the request's thread, or within its reactive chain.")));
    }

    /** The token that a login left behind, refreshed if it has expired. */
    private Mono<OAuth2AuthorizedClient> authorized(OAuth2AuthorizeRequest request) {
        Mono<OAuth2AuthorizedClient> reactive = Mono.zip(
                        bean(ReactiveClientRegistrationRepository.class),
                        bean(ReactiveOAuth2AuthorizedClientService.class))
                .flatMap(found -> {
                    var manager = new AuthorizedClientServiceReactiveOAuth2AuthorizedClientManager(
                            found.getT1(), found.getT2());
                    manager.setAuthorizedClientProvider(ReactiveOAuth2AuthorizedClientProviderBuilder.builder()
                            .refreshToken()
                            .build());
                    return manager.authorize(request);
                });
        return reactive.switchIfEmpty(
                Mono.zip(bean(ClientRegistrationRepository.class), bean(OAuth2AuthorizedClientService.class))
                        .mapNotNull(found -> {
                            var manager = new AuthorizedClientServiceOAuth2AuthorizedClientManager(
                                    found.getT1(), found.getT2());
                            manager.setAuthorizedClientProvider(OAuth2AuthorizedClientProviderBuilder.builder()
                                    .refreshToken()
                                    .build());
                            return manager.authorize(request);
                        }));
    }

    /** Off the event loop, where what follows may block as well. */
    private <T> Mono<T> bean(Class<T> type) {
        return Mono.justOrEmpty(beans)
                .publishOn(Schedulers.boundedElastic())
                .mapNotNull(factory -> factory.getBeanProvider(type).getIfUnique());
    }
}
