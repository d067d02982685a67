package dev.openapiclient.exchange;

import java.net.URI;
import java.util.function.Function;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.client.reactive.ClientHttpConnector;
import org.springframework.http.client.reactive.ClientHttpRequest;
import org.springframework.http.client.reactive.ClientHttpResponse;
import org.springframework.http.client.reactive.ClientHttpResponseDecorator;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Decompresses next to the connection, so that the application's filters read plain bodies. */
record InflatingConnector(ClientHttpConnector connector) implements ClientHttpConnector {
    @Override
    public Mono<ClientHttpResponse> connect(
            HttpMethod method, URI uri, Function<? super ClientHttpRequest, Mono<Void>> writer) {
        return connector.connect(method, uri, writer).map(response -> {
            String coding = response.getHeaders().getFirst(HttpHeaders.CONTENT_ENCODING);
            return coding != null && Inflation.undoes(coding) ? new Inflated(response, coding) : response;
        });
    }

    private static final class Inflated extends ClientHttpResponseDecorator {
        private final String coding;
        private final HttpHeaders headers;

        Inflated(ClientHttpResponse response, String coding) {
            super(response);
            this.coding = coding;
            HttpHeaders plain = HttpHeaders.copyOf(response.getHeaders());
            plain.remove(HttpHeaders.CONTENT_ENCODING);
            plain.remove(HttpHeaders.CONTENT_LENGTH);
            this.headers = HttpHeaders.readOnlyHttpHeaders(plain);
        }

        @Override
        public HttpHeaders getHeaders() {
            return headers;
        }

        @Override
        public Flux<DataBuffer> getBody() {
            return Inflation.undo(Bodies.copied(super.getBody()), coding)
                    .map(DefaultDataBufferFactory.sharedInstance::wrap);
        }
    }
}
