package dev.openapiclient.exchange;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.codec.Trees;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.TransportException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.request.Grant;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Urls;
import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.http.ReactiveHttpInputMessage;
import org.springframework.http.client.reactive.ClientHttpResponse;
import org.springframework.security.oauth2.client.endpoint.OAuth2ClientCredentialsGrantRequest;
import org.springframework.security.oauth2.client.endpoint.WebClientReactiveClientCredentialsTokenResponseClient;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.security.oauth2.core.OAuth2AuthorizationException;
import org.springframework.security.oauth2.core.OAuth2Error;
import org.springframework.security.oauth2.core.endpoint.DefaultMapOAuth2AccessTokenResponseConverter;
import org.springframework.security.oauth2.core.endpoint.OAuth2AccessTokenResponse;
import org.springframework.util.CollectionUtils;
import org.springframework.web.reactive.function.BodyExtractor;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** Gets OAuth2 tokens through Spring Security. */
final class OAuth2Tokens {
    /** For a token whose server does not say. A 401 renews it sooner. */
    private static final long ASSUMED_SECONDS = 3600;

    private final Connections connections;
    private final UserTokens users;
    private final TokenCache cache = new TokenCache();

    OAuth2Tokens(Connections connections, UserTokens users) {
        this.users = users;
        this.connections = connections;
    }

    Mono<String> token(ApiRequest request, Grant grant, @Nullable Object user, List<String> rejected) {
        if (grant.source() instanceof Credentials.OAuth2Client client) {
            return clientCredentials(request, registration(client, grant, request), rejected);
        }
        if (!(grant.source() instanceof Credentials.Registration named)) {
            return users.token(null, user);
        }
        return users.registration(named.id())
                .flatMap(registration ->
                        !AuthorizationGrantType.CLIENT_CREDENTIALS.equals(registration.getAuthorizationGrantType())
                                ? users.token(named.id(), user)
                                : clientCredentials(
                                        request,
                                        CollectionUtils.isEmpty(registration.getScopes())
                                                ? ClientRegistration.withClientRegistration(registration)
                                                        .scope(grant.scopes())
                                                        .build()
                                                : registration,
                                        rejected));
    }

    private static ClientRegistration registration(Credentials.OAuth2Client client, Grant grant, ApiRequest request) {
        String given = requireNonNullElse(
                client.tokenUrl(), requireNonNullElse(grant.scheme().tokenUrl(), ""));
        // OpenAPI: a relative URL is relative to the server's.
        String url = Urls.resolve(URI.create(request.plan().baseUrls().resolve(request.settings()) + "/"), given)
                .toString();
        return ClientRegistration.withRegistrationId(grant.scheme().name())
                .clientId(client.id())
                .clientSecret(client.secret())
                .tokenUri(url)
                .authorizationGrantType(AuthorizationGrantType.CLIENT_CREDENTIALS)
                .clientAuthenticationMethod(ClientAuthenticationMethod.CLIENT_SECRET_BASIC)
                .scope(requireNonNullElse(client.scopes(), grant.scopes()))
                .build();
    }

    private Mono<String> clientCredentials(ApiRequest request, ClientRegistration registration, List<String> rejected) {
        String url = registration.getProviderDetails().getTokenUri();
        Object key = Arrays.asList(
                url, registration.getClientId(), registration.getClientSecret(), registration.getScopes());
        // Each caller gets an exception of its own, since it will be told its operation.
        return cache.get(key, rejected, Mono.defer(() -> fetch(request.settings(), registration)))
                .onErrorMap(failure -> explain(failure, URI.create(url)));
    }

    private Mono<TokenCache.Token> fetch(Settings settings, ClientRegistration registration) {
        WebClientReactiveClientCredentialsTokenResponseClient client =
                new WebClientReactiveClientCredentialsTokenResponseClient();
        client.setWebClient(connections.route(settings).home());
        client.setBodyExtractor(OAuth2Tokens::read);
        return client.getTokenResponse(new OAuth2ClientCredentialsGrantRequest(registration))
                .map(OAuth2AccessTokenResponse::getAccessToken)
                .map(token -> new TokenCache.Token(
                        token.getTokenValue(),
                        Duration.between(requireNonNull(token.getIssuedAt()), requireNonNull(token.getExpiresAt()))))
                .timeout(settings.get(Setting.TIMEOUT));
    }

    /** Spring Security's own reader takes a token without {@code expires_in} to last one second, and loses the status. */
    private static Mono<OAuth2AccessTokenResponse> read(
            ReactiveHttpInputMessage message, BodyExtractor.Context context) {
        int status = message instanceof ClientHttpResponse response
                ? response.getStatusCode().value()
                : 200;
        return Bodies.collect(Bodies.chunks(message.getBody(), message.getHeaders()), -1, 1 << 20)
                .map(bytes -> {
                    JsonNode body = Trees.text(bytes, null).stripLeading().startsWith("{")
                            ? Trees.json(bytes, MediaType.APPLICATION_JSON)
                            : Json.MISSING;
                    if (!body.path("access_token").isString()) {
                        throw new OAuth2AuthorizationException(new OAuth2Error(
                                Json.text(body.path("error"), "no_token").replaceAll("\\W", "_"),
                                String.valueOf(status),
                                null));
                    }
                    return new DefaultMapOAuth2AccessTokenResponseConverter()
                            .convert(Map.of(
                                    "access_token",
                                    body.get("access_token").stringValue(),
                                    "token_type",
                                    "Bearer",
                                    "expires_in",
                                    body.path("expires_in").asLong(ASSUMED_SECONDS)));
                });
    }

    private static Throwable explain(Throwable failure, URI url) {
        String prefix = "no token from " + Urls.shown(url) + ", so nothing was sent: ";
        if (!(failure instanceof OAuth2AuthorizationException refusal)) {
            Throwable reason = Failures.translate(failure, url);
            return reason instanceof Error
                    ? reason
                    : new TransportException(prefix + reason.getMessage(), false, reason);
        }
        String status = String.valueOf(refusal.getError().getDescription());
        String message =
                prefix + "it answered " + status + " (" + refusal.getError().getErrorCode() + ").";
        return status.matches("5..|429")
                ? new TransportException(message, false, null)
                : new OpenApiClientException(message + " Check the client's id, secret and scopes.");
    }
}
