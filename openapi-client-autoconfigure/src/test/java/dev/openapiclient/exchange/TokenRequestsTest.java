package dev.openapiclient.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.TransportException;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.oauth2.client.InMemoryOAuth2AuthorizedClientService;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClientProvider;
import org.springframework.security.oauth2.client.endpoint.OAuth2AccessTokenResponseClient;
import org.springframework.security.oauth2.client.endpoint.OAuth2ClientCredentialsGrantRequest;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.InMemoryClientRegistrationRepository;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.oauth2.core.endpoint.OAuth2AccessTokenResponse;
import org.springframework.security.oauth2.jwt.Jwt;
import reactor.core.publisher.Mono;

class TokenRequestsTest extends WithServer {
    private static final Credentials APP = Credentials.oauth2("app", "s3cret");

    private final AtomicInteger issued = new AtomicInteger();

    static class OwnTokenClient implements OAuth2AccessTokenResponseClient<OAuth2ClientCredentialsGrantRequest> {
        @Override
        public OAuth2AccessTokenResponse getTokenResponse(OAuth2ClientCredentialsGrantRequest request) {
            return OAuth2AccessTokenResponse.withToken("from-the-bean")
                    .tokenType(OAuth2AccessToken.TokenType.BEARER)
                    .expiresIn(600)
                    .build();
        }
    }

    @BeforeEach
    void serve() {
        server.reply(Loopback.by(request -> Loopback.json(
                200,
                request.target().startsWith("/token")
                        ? "{\"access_token\":\"t" + issued.incrementAndGet()
                                + "\",\"token_type\":\"Bearer\",\"expires_in\":\"600\"}"
                        : "[]")));
    }

    @AfterEach
    void signOut() {
        SecurityContextHolder.clearContext();
    }

    @Test
    void parametersAndHeadersAreSentAndTellTokensApart() {
        Call call = getBook(books());
        Credentials first = APP.withTokenParam("audience", "urn:a b")
                .withTokenParam("resource", "x")
                .withTokenParam("resource", "y");
        assertThat(Stream.of(
                                first,
                                APP.withTokenParam("audience", "other"),
                                first.withTokenHeader("X-Tenant", "north"),
                                first)
                        .map(each -> sent(call.credentials("oauth", each)).header("authorization")))
                .containsExactly("Bearer t1", "Bearer t2", "Bearer t3", "Bearer t1");
        assertThat(server.requests.get(4))
                .returns(
                        "grant_type=client_credentials&scope=read&audience=urn%3Aa+b&resource=x&resource=y",
                        Loopback.Request::text)
                .returns("north", each -> each.header("x-tenant"));
    }

    @Test
    void theTokenUrlIsEscapedOnce() {
        sent(getBook(books().credentials("oauth", Credentials.oauth2("a", "b", "/token?audience=urn%3Ajars", null))));
        assertThat(server.targets()).startsWith("/token?audience=urn%3Ajars");
    }

    @Test
    void theErrorHasTheEndpointsWordsAndItsRetryAfterIsHeeded() {
        server.reply(Loopback.json(
                429, "{\"error\":\"slow_down\",\"error_description\":\"Quota\\nused up\"}", "Retry-After: 600"));
        assertThatThrownBy(getBook(books().credentials("oauth", APP)).blocking()::execute)
                .isInstanceOf(TransportException.class)
                .hasMessageEndingWith("it answered 429 (slow_down): Quota used up.");
        assertThat(server.requests).hasSize(1);
    }

    @Test
    void aValidTokenOutlivesARenewalThatFailsOrHangsAndNoLonger() {
        AtomicLong seconds = new AtomicLong();
        TokenCache cache = new TokenCache(() -> TimeUnit.SECONDS.toNanos(seconds.get()));
        Mono<TokenCache.Token> down =
                Mono.error(() -> new TokenEndpoint.Refusal("down " + issued.incrementAndGet(), true, null));
        Stream.of("fails", "hangs", "rejected").forEach(key -> cache.get(
                        key, List.of(), Mono.just(new TokenCache.Token("t1", Duration.ofSeconds(600))))
                .block());
        seconds.set(550);
        assertThat(cache.get("fails", List.of(), down).block()).isEqualTo("t1");
        assertThat(cache.get("fails", List.of(), down).block()).isEqualTo("t1");
        assertThat(issued).hasValue(1);
        assertThatThrownBy(cache.get("rejected", List.of("t1"), down)::block).hasMessage("down 2");
        seconds.set(599);
        assertThat(cache.get("hangs", List.of(), Mono.never()).block()).isEqualTo("t1");
        seconds.set(600);
        assertThatThrownBy(cache.get("fails", List.of(), down)::block).hasMessage("down 3");
    }

    @Test
    void aRelayedTokenReachesALazyFirstCallEveryPageAndEveryPoll() {
        signIn(new OAuth2AccessToken(OAuth2AccessToken.TokenType.BEARER, "anns", null, null));
        OpenApiClient books = build(books().set(Setting.DOCUMENT_LAZY, true).credentials("oauth", Credentials.relay()));
        server.reply(
                Loopback.json(200, "[1]", "Link: <?page=2>; rel=next"),
                Loopback.json(200, "[2]"),
                Loopback.status(202, "Location: /jobs/1", "Retry-After: 0"),
                Loopback.json(200, "{\"id\":1,\"title\":\"Emma\"}"));
        assertThat(books.operation("search")
                        .paginate(Integer.class)
                        .collectList()
                        .block())
                .containsExactly(1, 2);
        assertThat(books.operation("addBook").example().await(Book.class).block())
                .isEqualTo(new Book(1L, "Emma"));
        assertThat(server.requests).hasSize(4).allMatch(each -> each.header("authorization")
                .equals("Bearer anns"));
    }

    @Test
    void aRegistrationUsesTheApplicationsTokenClient() {
        registered(AuthorizationGrantType.CLIENT_CREDENTIALS)
                .withBean(OwnTokenClient.class)
                .run(context -> assertThat(
                                sent(context.getBean(OpenApiClient.class).operation("search"))
                                        .header("authorization"))
                        .isEqualTo("Bearer from-the-bean"));
        assertThat(server.targets()).containsExactly("/books");
    }

    @ParameterizedTest
    @CsvSource({"token-exchange, subject_token=anns", "jwt-bearer, assertion=anns"})
    void aRegistrationExchangesTheUsersToken(String grant, String proof) {
        signIn(Jwt.withTokenValue("anns").header("alg", "none").subject("ann").build());
        registered(new AuthorizationGrantType("urn:ietf:params:oauth:grant-type:" + grant))
                .run(context -> assertThat(
                                sent(context.getBean(OpenApiClient.class).operation("search"))
                                        .header("authorization"))
                        .isEqualTo("Bearer t1"));
        assertThat(server.requests.get(0).text()).contains(grant, proof);
    }

    @Test
    void aGrantOfTheApplicationsOwnComesFromItsProvider() {
        signIn("ann");
        OAuth2AccessToken token = new OAuth2AccessToken(OAuth2AccessToken.TokenType.BEARER, "own", null, null);
        registered(new AuthorizationGrantType("urn:own"))
                .withBean(
                        OAuth2AuthorizedClientProvider.class,
                        () -> grant -> new OAuth2AuthorizedClient(grant.getClientRegistration(), "ann", token))
                .run(context -> assertThat(
                                sent(context.getBean(OpenApiClient.class).operation("search"))
                                        .header("authorization"))
                        .isEqualTo("Bearer own"));
    }

    private ApplicationContextRunner registered(AuthorizationGrantType grant) {
        var registrations = new InMemoryClientRegistrationRepository(ClientRegistration.withRegistrationId("mine")
                .clientId("m")
                .clientSecret("s")
                .tokenUri(server.url() + "/token")
                .authorizationGrantType(grant)
                .build());
        return Apps.runner("openapi.clients.books: {spec: 'classpath:books.yaml', base-url: '" + server.url()
                        + "', credentials.oauth.registration: mine}")
                .withBean(InMemoryClientRegistrationRepository.class, () -> registrations)
                .withBean(
                        InMemoryOAuth2AuthorizedClientService.class,
                        () -> new InMemoryOAuth2AuthorizedClientService(registrations));
    }

    private static void signIn(Object token) {
        SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken(token, token));
    }
}
