package dev.openapiclient.exchange;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.error.TransportException;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Urls;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.util.MultiValueMap;
import org.springframework.web.reactive.function.BodyInserters;
import reactor.core.publisher.Mono;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Speaks to an authorization server over the client's own connections: its discovery document and its token endpoint. */
final class TokenEndpoint {
    /** For a token whose server does not say. A 401 renews it sooner. */
    private static final long ASSUMED_SECONDS = 3600;

    private static final int LARGEST_ANSWER = 1 << 20;
    private static final int LONGEST_REASON = 500;

    private final Connections connections;

    /** Why no token came. All who waited share it, so each makes an exception of its own from it. */
    static final class Refusal extends RuntimeException {
        private static final long serialVersionUID = 1L;

        final boolean passing;
        final @Nullable Duration retryAfter;

        Refusal(String message, boolean passing, @Nullable Duration retryAfter) {
            super(message, null, false, false);
            this.passing = passing;
            this.retryAfter = retryAfter;
        }
    }

    /** The authorization server cannot answer now. */
    static final class Busy extends TransportException {
        private static final long serialVersionUID = 1L;

        final @Nullable Duration retryAfter;

        Busy(String message, @Nullable Duration retryAfter) {
            super(message, false, null);
            this.retryAfter = retryAfter;
        }
    }

    private record Answer(int status, HttpHeaders headers, JsonNode body) {
        Refusal refusal(String reason, String remedy) {
            boolean passing = status >= 500 || status == 429 || status == 408;
            return new Refusal(
                    "it answered " + status + reason + (passing ? "" : " " + remedy),
                    passing,
                    Retries.retryAfter(headers));
        }
    }

    TokenEndpoint(Connections connections) {
        this.connections = connections;
    }

    /** The token URL that a discovery document gives. */
    Mono<URI> discover(URI document, Settings settings) {
        Route.Outgoing out = new Route.Outgoing(
                HttpMethod.GET,
                document,
                headers -> headers.setAccept(List.of(MediaType.APPLICATION_JSON)),
                null,
                null,
                false,
                null);
        return ask(out, settings).map(answer -> {
            String url = Json.text(answer.body().path("token_endpoint"), "");
            if (answer.status() != 200 || !Urls.isHttp(url)) {
                throw answer.refusal(" without a token_endpoint.", "Check 'issuer', or set 'token-url'.");
            }
            URI endpoint = Urls.resolve(document, url);
            if ("https".equalsIgnoreCase(document.getScheme()) && !"https".equalsIgnoreCase(endpoint.getScheme())) {
                throw answer.refusal(" with a token_endpoint that is not https.", "Set 'token-url'.");
            }
            return endpoint;
        });
    }

    /** @param mask takes the secrets out of what the server says */
    Mono<TokenCache.Token> token(
            URI url,
            HttpHeaders headers,
            MultiValueMap<String, String> form,
            Settings settings,
            UnaryOperator<String> mask) {
        Route.Outgoing out = new Route.Outgoing(
                HttpMethod.POST, url, all -> all.putAll(headers), BodyInserters.fromFormData(form), null, false, null);
        return ask(out, settings).map(answer -> {
            JsonNode body = answer.body();
            String token = Json.text(body.path("access_token"), "");
            if (token.isEmpty()) {
                throw answer.refusal(
                        reason(
                                Json.text(body.path("error"), "no_token"),
                                Json.text(body.path("error_description")),
                                mask),
                        "Check the client's id, secret and scopes.");
            }
            long seconds = body.path("expires_in").asLong(ASSUMED_SECONDS);
            return new TokenCache.Token(token, Duration.ofSeconds(Math.max(1, seconds)));
        });
    }

    /** An OAuth2 error as the end of a sentence. */
    static String reason(String error, @Nullable String description, UnaryOperator<String> mask) {
        String text = mask.apply(" (" + error + ")"
                        + (description == null || description.isBlank() ? "" : ": " + description.strip()))
                .replaceAll("\\p{Cc}+", " ");
        return text.length() > LONGEST_REASON
                ? text.substring(0, LONGEST_REASON) + "..."
                : text.endsWith(".") ? text : text + ".";
    }

    private Mono<Answer> ask(Route.Outgoing out, Settings settings) {
        return connections.route(settings).send(out, settings, null).flatMap(entity -> Bodies.collect(
                        Bodies.chunks(requireNonNull(entity.getBody()), entity.getHeaders()), -1, LARGEST_ANSWER)
                .map(bytes -> new Answer(entity.getStatusCode().value(), entity.getHeaders(), parse(bytes))));
    }

    /** A gateway's error page is no JSON, and its status says enough. */
    private static JsonNode parse(byte[] bytes) {
        try {
            return Json.MAPPER.readTree(bytes);
        } catch (JacksonException notJson) {
            return Json.MISSING;
        }
    }
}
