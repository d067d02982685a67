package dev.openapiclient.exchange;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.TransportException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.request.Grant;
import dev.openapiclient.request.SecretValues;
import dev.openapiclient.request.TokenOptions;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Urls;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.security.oauth2.client.endpoint.DefaultOAuth2TokenRequestHeadersConverter;
import org.springframework.security.oauth2.client.endpoint.DefaultOAuth2TokenRequestParametersConverter;
import org.springframework.security.oauth2.client.endpoint.OAuth2ClientCredentialsGrantRequest;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.oauth2.core.OAuth2AuthorizationException;
import org.springframework.security.oauth2.core.OAuth2Error;
import org.springframework.util.CollectionUtils;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;
import org.springframework.util.StringUtils;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Gets OAuth2 tokens through Spring Security. */
final class OAuth2Tokens {
    private static final String WELL_KNOWN = "/.well-known/openid-configuration";

    private final TokenEndpoint endpoint;
    private final SecurityBeans beans;
    private final UserTokens users;
    private final TokenCache cache = new TokenCache(System::nanoTime);

    OAuth2Tokens(Connections connections, SecurityBeans beans) {
        this.endpoint = new TokenEndpoint(connections);
        this.beans = beans;
        this.users = new UserTokens(beans);
    }

    Mono<String> token(ApiRequest request, Grant grant, @Nullable Object user, List<String> rejected) {
        if (grant.source() instanceof Credentials.OAuth2Client client) {
            return tokenUrl(client, grant, request)
                    .flatMap(url -> clientCredentials(
                            request, registration(client, grant, url), client.options(), false, rejected));
        }
        if (!(grant.source() instanceof Credentials.Registration named)) {
            return usersToken(request, null, user);
        }
        return beans.registration(named.id()).flatMap(registration -> {
            if (AuthorizationGrantType.CLIENT_CREDENTIALS.equals(registration.getAuthorizationGrantType())) {
                return clientCredentials(
                        request, adjusted(registration, grant, named.options()), named.options(), true, rejected);
            }
            return named.options().equals(TokenOptions.NONE)
                    ? usersToken(request, registration, user)
                    : Mono.error(
                            new OpenApiClientException(
                                    "the registration '" + named.id()
                                            + "' is not for client credentials, so its token request cannot be changed here. Use a token client bean."));
        });
    }

    private Mono<String> usersToken(
            ApiRequest request, @Nullable ClientRegistration registration, @Nullable Object user) {
        UnaryOperator<String> mask = text -> mask(request, registration, List.of(), text);
        return users.token(registration == null ? null : registration.getRegistrationId(), user)
                .onErrorMap(
                        OAuth2AuthorizationException.class,
                        failure -> new OpenApiClientException(
                                "no token for the signed-in user, so nothing was sent" + reason(failure, mask),
                                MaskedFailure.of(failure, mask)));
    }

    private Mono<URI> tokenUrl(Credentials.OAuth2Client client, Grant grant, ApiRequest request) {
        // OpenAPI: a relative URL is relative to the server's.
        URI server = URI.create(request.plan().baseUrls().resolve(request.settings()) + "/");
        String issuer = client.options().issuer();
        String given = client.tokenUrl() != null || issuer != null
                ? client.tokenUrl()
                : grant.scheme().tokenUrl();
        if (given != null) {
            return Mono.just(Urls.resolve(server, given));
        }
        URI document = Urls.resolve(
                server,
                issuer == null
                        ? requireNonNull(grant.scheme().discoveryUrl())
                        : issuer.contains("/.well-known/")
                                ? issuer
                                : StringUtils.trimTrailingCharacter(issuer, '/') + WELL_KNOWN);
        // What was discovered is kept as a token is, and looked up again each day.
        Mono<TokenCache.Token> found = Mono.defer(() -> endpoint.discover(document, request.settings()))
                .map(url -> new TokenCache.Token(url.toString(), Duration.ofDays(1)))
                .timeout(request.settings().get(Setting.TIMEOUT));
        return cache.get(document, List.of(), found)
                .map(URI::create)
                .onErrorMap(failure -> explain(failure, document, request.masking()::text));
    }

    private static ClientRegistration registration(Credentials.OAuth2Client client, Grant grant, URI url) {
        return ClientRegistration.withRegistrationId(grant.scheme().name())
                .clientId(client.id())
                .clientSecret(client.secret())
                .tokenUri(url.toString())
                .authorizationGrantType(AuthorizationGrantType.CLIENT_CREDENTIALS)
                .clientAuthenticationMethod(ClientAuthenticationMethod.valueOf(
                        requireNonNullElse(client.options().authentication(), "client_secret_basic")))
                .scope(requireNonNullElse(client.scopes(), grant.scopes()))
                .build();
    }

    private static ClientRegistration adjusted(ClientRegistration registration, Grant grant, TokenOptions options) {
        ClientRegistration.Builder builder = ClientRegistration.withClientRegistration(registration);
        Optional.ofNullable(options.authentication())
                .map(ClientAuthenticationMethod::valueOf)
                .ifPresent(builder::clientAuthenticationMethod);
        return (CollectionUtils.isEmpty(registration.getScopes()) ? builder.scope(grant.scopes()) : builder).build();
    }

    /** @param registered whether the client is the application's, so that its token client bean applies */
    private Mono<String> clientCredentials(
            ApiRequest request,
            ClientRegistration client,
            TokenOptions options,
            boolean registered,
            List<String> rejected) {
        String address = requireNonNull(client.getProviderDetails().getTokenUri());
        Object key = Arrays.asList(
                address,
                registered ? client.getRegistrationId() : null,
                client.getClientId(),
                client.getClientSecret(),
                client.getScopes(),
                options);
        Supplier<URI> url = () -> Urls.resolve(request.uri(), address);
        UnaryOperator<String> mask = text -> mask(request, client, List.of(), text);
        Mono<TokenCache.Token> fetch = Mono.defer(() -> (registered && options.equals(TokenOptions.NONE)
                                ? byBean(client, mask)
                                : Optional.<Mono<TokenCache.Token>>empty())
                        .orElseGet(() -> fetch(request, client, options, url.get())))
                .subscribeOn(Schedulers.boundedElastic())
                .timeout(request.settings().get(Setting.TIMEOUT));
        // Each caller gets an exception of its own, since it will be told its operation.
        return cache.get(key, rejected, fetch).onErrorMap(failure -> explain(failure, url.get(), mask));
    }

    private Optional<Mono<TokenCache.Token>> byBean(ClientRegistration client, UnaryOperator<String> mask) {
        return beans.tokenClient(OAuth2ClientCredentialsGrantRequest.class)
                .map(bean -> bean.getTokenResponse(new OAuth2ClientCredentialsGrantRequest(client))
                        .map(response -> token(response.getAccessToken()))
                        .onErrorMap(
                                OAuth2AuthorizationException.class,
                                failure -> new TokenEndpoint.Refusal(
                                        "the application's token client failed" + reason(failure, mask),
                                        failure.getError()
                                                .getErrorCode()
                                                .matches("server_error|temporarily_unavailable|invalid_token_response"),
                                        null)));
    }

    /** Spring Security's own client escapes the URL again, loses the status, and keeps a token without a lifetime for a second. */
    private Mono<TokenCache.Token> fetch(ApiRequest request, ClientRegistration client, TokenOptions options, URI url) {
        OAuth2ClientCredentialsGrantRequest grant = new OAuth2ClientCredentialsGrantRequest(client);
        HttpHeaders headers = HttpHeaders.copyOf(new DefaultOAuth2TokenRequestHeadersConverter<>().convert(grant));
        MultiValueMap<String, String> form =
                new LinkedMultiValueMap<>(new DefaultOAuth2TokenRequestParametersConverter<>().convert(grant));
        List<String> sent = new ArrayList<>();
        Optional.ofNullable(headers.getFirst(HttpHeaders.AUTHORIZATION))
                .ifPresent(basic -> sent.add(basic.substring(basic.indexOf(' ') + 1)));
        String assertion = ClientAssertions.of(client, options);
        if (assertion != null) {
            form.set("client_assertion_type", ClientAssertions.TYPE);
            form.set("client_assertion", assertion);
            sent.add(assertion);
        }
        options.params().forEach(param -> form.remove(param.getKey()));
        options.params().forEach(param -> form.add(param.getKey(), param.getValue()));
        options.headers().forEach(header -> headers.set(header.getKey(), header.getValue()));
        return endpoint.token(url, headers, form, request.settings(), text -> mask(request, client, sent, text));
    }

    private static TokenCache.Token token(OAuth2AccessToken token) {
        Instant issued = requireNonNullElse(token.getIssuedAt(), Instant.now());
        Instant expires = token.getExpiresAt();
        return new TokenCache.Token(
                token.getTokenValue(), expires == null ? Duration.ofHours(1) : Duration.between(issued, expires));
    }

    private static String mask(
            ApiRequest request, @Nullable ClientRegistration client, List<String> sent, String text) {
        List<String> more = new ArrayList<>(sent);
        Optional.ofNullable(client).map(ClientRegistration::getClientSecret).ifPresent(more::add);
        return request.masking().text(new SecretValues(more).mask(text));
    }

    private static String reason(OAuth2AuthorizationException failure, UnaryOperator<String> mask) {
        OAuth2Error error = failure.getError();
        return TokenEndpoint.reason(error.getErrorCode(), error.getDescription(), mask);
    }

    private static Throwable explain(Throwable failure, URI url, UnaryOperator<String> mask) {
        String prefix = "no token from " + mask.apply(Urls.shown(url)) + ", so nothing was sent: ";
        if (failure instanceof TokenEndpoint.Refusal refusal) {
            return refusal.passing
                    ? new TokenEndpoint.Busy(prefix + refusal.getMessage(), refusal.retryAfter)
                    : new OpenApiClientException(prefix + refusal.getMessage());
        }
        Throwable reason = Failures.translate(failure, url, mask);
        return reason instanceof Error ? reason : new TransportException(prefix + reason.getMessage(), false, reason);
    }
}
