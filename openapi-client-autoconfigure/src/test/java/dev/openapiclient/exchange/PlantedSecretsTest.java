package dev.openapiclient.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.request.SecretValues;
import dev.openapiclient.settings.Logging;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Validation;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

/** Plants a secret in every place that takes one, lets the server repeat them all, and searches every output. */
@ExtendWith(OutputCaptureExtension.class)
class PlantedSecretsTest extends WithServer {
    /** Every secret holds it, and no encoding changes it. */
    private static final String MARK = "quince";

    private static final String DOCUMENT = """
            openapi: 3.1.0
            servers: [{url: 'http://127.0.0.1:{port}/hook/{token}', variables: {port: {default: '1'}, token: {default: none}}}]
            paths:
              /feeds/{secret}/{pin}:
                put:
                  operationId: run
                  security: [{header: [], query: [], cookie: [], main: []}]
                  parameters:
                    - {name: secret, in: path, required: true, schema: {type: string}}
                    - {name: pin, in: path, required: true, schema: {type: string, format: password}}
                    - {name: code, in: query, schema: {type: string, format: password}}
                    - {name: X-Code, in: header, schema: {type: string, format: password}}
                    - {name: visit, in: cookie, schema: {type: string}}
                  requestBody:
                    content: {application/json: {schema: {properties: {word: {type: string, format: password}}}}}
                  responses:
                    '200':
                      content: {application/json: {schema: {properties: {echo: {enum: [none]}}}}}
            components:
              securitySchemes:
                header: {type: apiKey, in: header, name: X-One}
                query: {type: apiKey, in: query, name: two}
                cookie: {type: apiKey, in: cookie, name: three}
                main: {type: http, scheme: bearer}
            """;

    private final List<String> outputs = new CopyOnWriteArrayList<>();

    /** Cannot be read from what the server repeats. */
    record Count(int echo) {}

    @AfterEach
    void signOut() {
        SecurityContextHolder.clearContext();
    }

    @ParameterizedTest
    @ValueSource(strings = {"token", "basic", "supplier", "oauth2", "relay"})
    void noOutputShowsOne(String kind, CapturedOutput log) {
        Call call = call(kind);
        outputs.add(call + " " + call.preview() + call.preview().body()
                + call.preview().headers());
        String cookie = "Set-Cookie: sid=" + secret("sid");
        List<Function<String, Loopback.Reply>> scenes = List.of(
                echo -> Loopback.json(
                        200, body(echo), "X-Echo: " + echo, "Content-Location: /a?from=" + encode(echo), cookie),
                echo -> Loopback.json(500, body(echo), cookie),
                echo -> Loopback.json(200, "{\"echo\": " + echo),
                echo -> Loopback.status(302, "Location: /again?from=" + encode(encode(echo)), cookie),
                echo -> Loopback.raw("HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\n{", Loopback.hangUp()),
                echo -> Loopback.raw(echo + "\r\n\r\n", Loopback.hangUp()),
                echo -> Loopback.json(200, "not gzip", "Content-Encoding: gzip"),
                echo -> Loopback.reset(),
                echo -> server.last().target().contains("page=2")
                        ? Loopback.json(404, body(echo))
                        : Loopback.json(200, "[]", "Link: <?page=2&from=" + encode(echo) + ">; rel=next"));
        for (Function<String, Loopback.Reply> scene : scenes) {
            server.reply(Loopback.by(request -> request.target().equals("/token")
                    ? Loopback.json(200, "{\"access_token\":\"" + secret("fetched") + "\"}")
                    : scene.apply(echo(request))));
            record(() -> call.blocking().execute());
            record(() -> call.blocking().retrieve(Count.class));
            record(() -> call.set(Setting.RESPONSE_VALIDATION, Validation.FAIL)
                    .blocking()
                    .execute());
            record(() -> call.set(Setting.RESPONSE_VALIDATION, Validation.WARN)
                    .blocking()
                    .execute());
            record(() -> call.stream(Count.class).count().block());
            record(() -> call.paginate(Count.class).count().block());
        }
        assertThat(server.last().target()).contains("/hook/" + MARK, "page=2");
        assertThat(log.getOut()).contains("X-Echo: ", "\"echo\"");
        assertThat(outputs).anyMatch(each -> each.contains("http.url")).anyMatch(each -> each.contains("broke off"));
        assertThat(Stream.concat(outputs.stream(), Stream.of(log.getAll()))
                        .flatMap(String::lines)
                        .filter(line -> line.contains(MARK))
                        .map(line -> line.substring(0, Math.min(line.length(), 400)))
                        .distinct())
                .isEmpty();
    }

    @Test
    void norDoesTheRefusalOfATokenEndpointOrOfABaseUrl() {
        server.reply(Loopback.by(request -> Loopback.json(
                400,
                "{\"error\":\"invalid_client\",\"error_description\":\"" + request.text() + " "
                        + request.header("x-api-key") + "\"}")));
        record(() -> call("oauth2").blocking().execute());
        Stream.of("http://u:%s@h/", "http://u:12/%s@h/", "u:%s@h", "http://h/?key=%s")
                .forEach(url -> record(books().baseUrl(url.formatted(secret("url")))::build));
        assertThat(String.join("\n", outputs))
                .contains("client_secret=******", "'base-url'")
                .doesNotContain(MARK);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a/b+c d=é | x=a%2fb%2Bc+d%3D%C3%A9&y=a%252Fb%252Bc%2520d%253D%25C3%25A9 | x=******&y=******
            a/b+c=    | "a\\/b+c\\u003d"        | "******"
            4711      | pin 4711, order 147110 | pin ******, order 147110
            1         | 127.0.0.1/1?k=1&n=12   | 127.0.0.1/******?k=******&n=12
            """)
    void aValueIsFoundInAnySpellingAndAShortOneOnlyWhereItStandsAlone(String secret, String text, String masked) {
        assertThat(new SecretValues(List.of(secret)).mask(text)).isEqualTo(masked);
    }

    private Call call(String kind) {
        SecurityContextHolder.getContext()
                .setAuthentication(new TestingAuthenticationToken(
                        "ann",
                        new OAuth2AccessToken(OAuth2AccessToken.TokenType.BEARER, secret("relayed"), null, null)));
        Credentials main =
                switch (kind) {
                    case "token" -> Credentials.token(secret("token"));
                    case "basic" -> Credentials.basic("ann", secret("password")).withPrefix("Basic");
                    case "supplier" -> Credentials.supplier(() -> Mono.just(secret("supplied")));
                    case "oauth2" ->
                        Credentials.oauth2("app", secret("client"), "/token", null)
                                .withClientAuthentication("client_secret_post")
                                .withTokenHeader("X-Api-Key", secret("gate"));
                    default -> Credentials.relay();
                };
        return build(OpenApiClient.builder()
                        .spec(DOCUMENT)
                        .webClient(WebClient.builder()
                                .observationRegistry(observations())
                                .defaultHeader("X-Session-Token", secret("builder")))
                        .set(
                                Setting.SERVER_VARIABLES,
                                Map.of("port", URI.create(server.url()).getPort(), "token", MARK + "-variable"))
                        .set(Setting.LOGGING, Logging.BODY)
                        .set(Setting.MAX_RETRIES, 0)
                        .set(Setting.MAX_REDIRECTS, 1)
                        .set(Setting.SECRET_NAMES, List.of("own"))
                        .query("own", secret("named"))
                        .credentials("header", Credentials.token(secret("one")))
                        .credentials("query", Credentials.token(secret("two")))
                        .credentials("cookie", Credentials.token(secret("three")))
                        .credentials("main", main))
                .operation("run")
                .param("secret", secret("path"))
                .param("pin", secret("pin"))
                .param("code", secret("code"))
                .param("X-Code", secret("header"))
                .param("visit", secret("visit"))
                .body(Map.of("word", secret("word"), "password", secret("member"), "note", secret("one")));
    }

    private ObservationRegistry observations() {
        ObservationRegistry registry = ObservationRegistry.create();
        registry.observationConfig().observationHandler(new ObservationHandler<>() {
            @Override
            public boolean supportsContext(Observation.Context context) {
                return true;
            }

            @Override
            public void onError(Observation.Context context) {
                outputs.add(trace(context.getError()));
            }

            @Override
            public void onStop(Observation.Context context) {
                outputs.add(context.getContextualName() + " " + context.getAllKeyValues());
            }
        });
        return registry;
    }

    private void record(Callable<?> action) {
        try {
            outputs.add(String.valueOf(action.call()));
        } catch (Exception failure) {
            outputs.add(trace(failure));
        }
    }

    private static String secret(String place) {
        return MARK + "/" + place + "+Zw==";
    }

    private static String echo(Loopback.Request request) {
        return String.join(
                " ",
                request.target(),
                request.headers().values().toString(),
                request.text().replaceAll("[\"{}]", ""));
    }

    private static String body(String echo) {
        return "{\"echo\":\"" + echo + "\",\"next\":\"https://h/a?access_token=" + MARK + "-of-the-server\"}";
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, UTF_8);
    }

    private static String trace(Throwable failure) {
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        return trace.toString();
    }
}
