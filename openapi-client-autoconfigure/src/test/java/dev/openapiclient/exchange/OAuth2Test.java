package dev.openapiclient.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.HttpStatusException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.oauth2.client.InMemoryOAuth2AuthorizedClientService;
import org.springframework.security.oauth2.client.InMemoryReactiveOAuth2AuthorizedClientService;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.InMemoryClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.InMemoryReactiveClientRegistrationRepository;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class OAuth2Test extends WithServer {
    private final AtomicInteger issued = new AtomicInteger();
    private volatile String lifetime = "";
    private volatile Predicate<String> accepted = token -> true;

    @BeforeEach
    void serve() {
        server.reply(Loopback.by(request -> request.target().equals("/token")
                ? Loopback.json(200, "{\"access_token\":\"t" + issued.incrementAndGet() + "\"" + lifetime + "}")
                : Loopback.status(accepted.test(request.header("authorization")) ? 200 : 401)));
    }

    @AfterEach
    void signOut() {
        SecurityContextHolder.clearContext();
    }

    @Test
    void twoHundredCallsShareOneTokenAndOneRenewal() {
        Call call = getBook(books().credentials("oauth", Credentials.oauth2("app", "s3cret")));
        assertThat(call.preview().revealSecrets().curl()).contains("Bearer ACCESS_TOKEN");
        assertThat(server.requests).isEmpty();
        Flux<ApiResponse> burst = Flux.range(0, 200)
                .flatMap(i -> call.execute(), 200)
                .filter(response -> response.status().value() == 200);
        assertThat(burst.count().block()).isEqualTo(200);
        assertThat(server.requests).hasSize(201);
        assertThat(server.requests.get(0))
                .returns("grant_type=client_credentials&scope=read", Loopback.Request::text)
                .returns("Basic YXBwOnMzY3JldA==", each -> each.header("authorization"));
        accepted = "Bearer t2"::equals;
        assertThat(burst.count().block()).isEqualTo(200);
        assertThat(issued).hasValue(2);
    }

    @Test
    void anExpiredTokenIsRenewedOnceOnly() {
        accepted = token -> false;
        assertThatThrownBy(() -> getBook(books().credentials("oauth", Credentials.oauth2("app", "s")))
                        .blocking()
                        .retrieve(Book.class))
                .isInstanceOf(HttpStatusException.Unauthorized.class);
        assertThat(server.targets()).containsExactly("/token", "/books/7", "/token", "/books/7");
    }

    @Test
    void aTokenIsRenewedWithoutWaitingForA401() {
        lifetime = ",\"expires_in\":1";
        Call call = getBook(books().credentials("oauth", Credentials.oauth2("app", "s")));
        Awaitility.await()
                .pollInSameThread()
                .until(() -> sent(call).header("authorization").equals("Bearer t2"));
        assertThat(issued).hasValue(2);
    }

    @Test
    void aRefusedClientGetsTheReasonAndNothingIsSent() {
        server.reply(
                Loopback.json(401, "{\"error\":\"invalid_client\",\"error_description\":\"s3cret\"}"),
                Loopback.status(503),
                Loopback.json(200, "{\"access_token\":\"t\"}"));
        Call call = getBook(books().credentials("oauth", Credentials.oauth2("app", "s3cret")));
        assertThatThrownBy(call.blocking()::execute)
                .isInstanceOf(OpenApiClientException.class)
                .hasMessageContainingAll("'getBook'", "401 (invalid_client)")
                .hasMessageNotContaining("s3cret");
        sent(call);
        assertThat(server.targets()).containsExactly("/token", "/token", "/token", "/books/7");
    }

    @Test
    void aSupplierIsAskedAgainAfterA401AndNoCredentialsGetAHint() {
        accepted = "Bearer s2"::equals;
        assertThat(getBook(books().credentials("oauth", Credentials.supplier(() -> Mono.delay(Duration.ofMillis(1))
                                .map(tick -> "s" + issued.incrementAndGet()))))
                        .blocking()
                        .execute()
                        .status()
                        .value())
                .isEqualTo(200);
        assertThatThrownBy(() -> getBook(books()).blocking().retrieve(Book.class))
                .hasMessageContaining("The operation wants apiKey, or query_key, or basic, or oauth");
    }

    @Test
    void theUsersTokenIsRelayedFromTheThreadOrTheReactorContext() {
        Call call = getBook(books().credentials("oauth", Credentials.relay()));
        assertThatThrownBy(call.blocking()::execute).hasMessageContaining("no signed-in user");
        call.execute()
                .contextWrite(ReactiveSecurityContextHolder.withAuthentication(
                        new TestingAuthenticationToken("ann", token("reactive"))))
                .block();
        SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken("bob", token("servlet")));
        sent(call);
        assertThat(server.requests)
                .extracting(each -> each.header("authorization"))
                .containsExactly("Bearer reactive", "Bearer servlet");
    }

    @Test
    void aRegistrationGivesTheApplicationsTokenOrTheUsers() {
        ClientRegistration machine = ClientRegistration.withRegistrationId("machine")
                .clientId("m")
                .clientSecret("s")
                .tokenUri(server.url() + "/token")
                .authorizationGrantType(AuthorizationGrantType.CLIENT_CREDENTIALS)
                .build();
        ClientRegistration login = ClientRegistration.withClientRegistration(machine)
                .registrationId("login")
                .authorizationGrantType(AuthorizationGrantType.AUTHORIZATION_CODE)
                .redirectUri("/r")
                .authorizationUri(server.url())
                .build();
        Authentication ann = new TestingAuthenticationToken("ann", "");
        var servlet = new InMemoryClientRegistrationRepository(machine, login);
        var servletStore = new InMemoryOAuth2AuthorizedClientService(servlet);
        servletStore.saveAuthorizedClient(new OAuth2AuthorizedClient(login, "ann", token("servlet")), ann);
        var reactive = new InMemoryReactiveClientRegistrationRepository(machine, login);
        var reactiveStore = new InMemoryReactiveOAuth2AuthorizedClientService(reactive);
        reactiveStore
                .saveAuthorizedClient(new OAuth2AuthorizedClient(login, "ann", token("reactive")), ann)
                .block();
        ApplicationContextRunner runner = Apps.runner(
                "openapi.clients.books: {spec: 'classpath:books.yaml', base-url: '" + server.url()
                        + "', credentials.oauth.registration: login, operations.search.credentials.oauth.registration: machine}");
        runner.withBean(InMemoryReactiveClientRegistrationRepository.class, () -> reactive)
                .withBean(InMemoryReactiveOAuth2AuthorizedClientService.class, () -> reactiveStore)
                .run(context -> context.getBean(OpenApiClient.class)
                        .operation("getBook")
                        .example()
                        .execute()
                        .contextWrite(ReactiveSecurityContextHolder.withAuthentication(ann))
                        .block());
        SecurityContextHolder.getContext().setAuthentication(ann);
        runner.withBean(InMemoryClientRegistrationRepository.class, () -> servlet)
                .withBean(InMemoryOAuth2AuthorizedClientService.class, () -> servletStore)
                .run(context -> Stream.of("getBook", "search")
                        .forEach(id -> sent(context.getBean(OpenApiClient.class)
                                .operation(id)
                                .example())));
        assertThat(server.requests)
                .extracting(each -> each.header("authorization"))
                .containsExactly("Bearer reactive", "Bearer servlet", "Basic bTpz", "Bearer t1");
    }

    private static OAuth2AccessToken token(String value) {
        return new OAuth2AccessToken(
                OAuth2AccessToken.TokenType.BEARER,
                value,
                Instant.now(),
                Instant.now().plusSeconds(3600));
    }
}
