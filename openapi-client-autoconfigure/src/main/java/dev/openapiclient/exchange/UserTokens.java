package dev.openapiclient.exchange;

import dev.openapiclient.error.OpenApiClientException;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.oauth2.client.AuthorizedClientServiceOAuth2AuthorizedClientManager;
import org.springframework.security.oauth2.client.AuthorizedClientServiceReactiveOAuth2AuthorizedClientManager;
import org.springframework.security.oauth2.client.DelegatingOAuth2AuthorizedClientProvider;
import org.springframework.security.oauth2.client.DelegatingReactiveOAuth2AuthorizedClientProvider;
import org.springframework.security.oauth2.client.JwtBearerOAuth2AuthorizedClientProvider;
import org.springframework.security.oauth2.client.JwtBearerReactiveOAuth2AuthorizedClientProvider;
import org.springframework.security.oauth2.client.OAuth2AuthorizeRequest;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClientProvider;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClientProviderBuilder;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClientService;
import org.springframework.security.oauth2.client.ReactiveOAuth2AuthorizedClientProvider;
import org.springframework.security.oauth2.client.ReactiveOAuth2AuthorizedClientProviderBuilder;
import org.springframework.security.oauth2.client.ReactiveOAuth2AuthorizedClientService;
import org.springframework.security.oauth2.client.TokenExchangeOAuth2AuthorizedClientProvider;
import org.springframework.security.oauth2.client.TokenExchangeReactiveOAuth2AuthorizedClientProvider;
import org.springframework.security.oauth2.client.authentication.OAuth2AuthenticationToken;
import org.springframework.security.oauth2.client.endpoint.JwtBearerGrantRequest;
import org.springframework.security.oauth2.client.endpoint.OAuth2RefreshTokenGrantRequest;
import org.springframework.security.oauth2.client.endpoint.TokenExchangeGrantRequest;
import org.springframework.security.oauth2.client.registration.ClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.ReactiveClientRegistrationRepository;
import org.springframework.security.oauth2.core.OAuth2Token;
import org.springframework.util.ClassUtils;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Finds the signed-in user's token in a servlet or a reactive application. */
final class UserTokens {
    /** The JWT bearer grant needs spring-security-oauth2-jose. */
    private static final boolean JWT =
            ClassUtils.isPresent("org.springframework.security.oauth2.jwt.Jwt", UserTokens.class.getClassLoader());

    private final SecurityBeans beans;

    UserTokens(SecurityBeans beans) {
        this.beans = beans;
    }

    static @Nullable Object onThisThread() {
        return SecurityContextHolder.getContext().getAuthentication();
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

    /** The token that a login left behind, refreshed if it has expired, or one that is given in exchange for the user's. */
    private Mono<OAuth2AuthorizedClient> authorized(OAuth2AuthorizeRequest request) {
        Mono<OAuth2AuthorizedClient> reactive = Mono.zip(
                        beans.bean(ReactiveClientRegistrationRepository.class),
                        beans.bean(ReactiveOAuth2AuthorizedClientService.class))
                .publishOn(Schedulers.boundedElastic())
                .flatMap(found -> {
                    var manager = new AuthorizedClientServiceReactiveOAuth2AuthorizedClientManager(
                            found.getT1(), found.getT2());
                    manager.setAuthorizedClientProvider(reactiveProvider());
                    return manager.authorize(request);
                });
        return reactive.switchIfEmpty(Mono.zip(
                        beans.bean(ClientRegistrationRepository.class), beans.bean(OAuth2AuthorizedClientService.class))
                .publishOn(Schedulers.boundedElastic())
                .mapNotNull(found -> {
                    var manager =
                            new AuthorizedClientServiceOAuth2AuthorizedClientManager(found.getT1(), found.getT2());
                    manager.setAuthorizedClientProvider(provider());
                    return manager.authorize(request);
                }));
    }

    private ReactiveOAuth2AuthorizedClientProvider reactiveProvider() {
        var builder = ReactiveOAuth2AuthorizedClientProviderBuilder.builder()
                .refreshToken(refresh -> beans.tokenClient(OAuth2RefreshTokenGrantRequest.class)
                        .ifPresent(refresh::accessTokenResponseClient));
        var exchange = new TokenExchangeReactiveOAuth2AuthorizedClientProvider();
        beans.tokenClient(TokenExchangeGrantRequest.class).ifPresent(exchange::setAccessTokenResponseClient);
        exchange.setSubjectTokenResolver(context -> Mono.justOrEmpty(bearer(context.getPrincipal())));
        if (JWT) {
            var assertion = new JwtBearerReactiveOAuth2AuthorizedClientProvider();
            beans.tokenClient(JwtBearerGrantRequest.class).ifPresent(assertion::setAccessTokenResponseClient);
            builder.provider(assertion);
        }
        return new DelegatingReactiveOAuth2AuthorizedClientProvider(beans.before(
                ReactiveOAuth2AuthorizedClientProvider.class,
                builder.provider(exchange).build()));
    }

    private OAuth2AuthorizedClientProvider provider() {
        var builder = OAuth2AuthorizedClientProviderBuilder.builder()
                .refreshToken(refresh -> beans.blockingTokenClient(OAuth2RefreshTokenGrantRequest.class)
                        .ifPresent(refresh::accessTokenResponseClient));
        var exchange = new TokenExchangeOAuth2AuthorizedClientProvider();
        beans.blockingTokenClient(TokenExchangeGrantRequest.class).ifPresent(exchange::setAccessTokenResponseClient);
        exchange.setSubjectTokenResolver(context -> bearer(context.getPrincipal()));
        if (JWT) {
            var assertion = new JwtBearerOAuth2AuthorizedClientProvider();
            beans.blockingTokenClient(JwtBearerGrantRequest.class).ifPresent(assertion::setAccessTokenResponseClient);
            builder.provider(assertion);
        }
        return new DelegatingOAuth2AuthorizedClientProvider(beans.before(
                OAuth2AuthorizedClientProvider.class, builder.provider(exchange).build()));
    }

    private static @Nullable OAuth2Token bearer(Authentication user) {
        return user.getCredentials() instanceof OAuth2Token token
                ? token
                : user.getPrincipal() instanceof OAuth2Token token ? token : null;
    }
}
