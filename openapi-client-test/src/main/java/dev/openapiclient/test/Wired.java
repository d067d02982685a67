package dev.openapiclient.test;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.client.WireMock;
import com.github.tomakehurst.wiremock.core.WireMockConfiguration;
import com.github.tomakehurst.wiremock.http.Fault;
import dev.openapiclient.support.RandomIds;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import org.springframework.web.util.UriComponentsBuilder;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** A WireMock server on loopback. The kit picks each request's answer, and WireMock serves it over a real connection. */
final class Wired {
    private static final String TICKET = "X-Api-Mock";

    private final WireMockServer server = new WireMockServer(
            WireMockConfiguration.options().bindAddress("127.0.0.1").dynamicPort());

    Wired() {
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.port();
    }

    /** An operation may have a base URL of its own, and no request is to leave this machine. */
    ClientRequest.Builder redirected(ClientRequest request) {
        return ClientRequest.from(request)
                .url(UriComponentsBuilder.fromUri(request.url())
                        .scheme("http")
                        .host("127.0.0.1")
                        .port(server.port())
                        .build(true)
                        .toUri());
    }

    /** @param reply null to reset the connection */
    Mono<ClientResponse> exchange(
            @Nullable Reply reply, Duration delay, ClientRequest request, ExchangeFunction network) {
        String ticket = RandomIds.next();
        return Mono.fromRunnable(() -> server.stubFor(WireMock.any(WireMock.anyUrl())
                        .withHeader(TICKET, WireMock.equalTo(ticket))
                        .atPriority(1)
                        .willReturn(response(reply).withFixedDelay((int) delay.toMillis()))))
                .subscribeOn(Schedulers.boundedElastic())
                .then(network.exchange(
                        redirected(request).header(TICKET, ticket).build()));
    }

    void reset() {
        server.resetAll();
    }

    void stop() {
        server.stop();
    }

    private static ResponseDefinitionBuilder response(@Nullable Reply reply) {
        ResponseDefinitionBuilder response = WireMock.aResponse();
        if (reply == null) {
            return response.withFault(Fault.CONNECTION_RESET_BY_PEER);
        }
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        reply.body.toIterable().forEach(body::writeBytes);
        reply.headers.forEach((name, values) -> response.withHeader(name, values.toArray(String[]::new)));
        return response.withStatus(reply.status).withBody(body.toByteArray());
    }
}
