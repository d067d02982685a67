package dev.openapiclient.exchange;

import java.util.List;
import org.springframework.http.codec.FormHttpMessageWriter;
import org.springframework.http.codec.HttpMessageReader;
import org.springframework.http.codec.HttpMessageWriter;
import org.springframework.web.reactive.function.client.ExchangeStrategies;

/**
 * All that the client itself needs of WebClient's codecs: a form, to ask for a token. Every other body passes as bytes, and
 * making the usual codecs slows the start.
 */
final class FewCodecs implements ExchangeStrategies {
    @Override
    public List<HttpMessageReader<?>> messageReaders() {
        return List.of();
    }

    @Override
    public List<HttpMessageWriter<?>> messageWriters() {
        return List.of(new FormHttpMessageWriter());
    }
}
