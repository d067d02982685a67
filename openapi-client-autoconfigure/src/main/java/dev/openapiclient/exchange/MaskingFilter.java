package dev.openapiclient.exchange;

import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Masking;
import dev.openapiclient.support.Relay;
import dev.openapiclient.support.Urls;
import io.micrometer.observation.Observation;
import io.micrometer.observation.contextpropagation.ObservationThreadLocalAccessor;
import java.net.URI;
import org.jspecify.annotations.Nullable;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientRequestObservationContext;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import reactor.core.publisher.Mono;

/** The first filter. It keeps secrets out of WebClient's own observation, whatever its convention, and out of its errors. */
final class MaskingFilter implements ExchangeFilterFunction {
    @Override
    public Mono<ClientResponse> filter(ClientRequest request, ExchangeFunction next) {
        return Relay.mono(downstream -> new Relay<ClientResponse, ClientResponse>(downstream) {
            @Override
            protected Mono<ClientResponse> source() {
                return next.exchange(request);
            }

            @Override
            protected void completed(@Nullable ClientResponse response) {
                give(response);
            }

            @Override
            protected Throwable explain(Throwable failure) {
                return mask(failure, request);
            }

            @Override
            protected void ended() {
                Object observation = currentContext().getOrDefault(ObservationThreadLocalAccessor.KEY, null);
                if (observation instanceof Observation open
                        && open.getContext() instanceof ClientRequestObservationContext observed) {
                    mask(observed, request);
                }
            }
        });
    }

    /** WebClient is about to add the path to the error. */
    private static Throwable mask(Throwable failure, ClientRequest request) {
        if (!(request.attributes().get(Hooks.REQUEST) instanceof ApiRequest prepared)) {
            return failure;
        }
        Masking masking = prepared.masking();
        String shown = Urls.shown(request.url());
        return masking.text(shown).equals(shown)
                ? MaskedFailure.of(failure, masking::text)
                : MaskedFailure.always(failure, masking::text);
    }

    private static void mask(ClientRequestObservationContext observed, ClientRequest first) {
        ClientRequest last = observed.getRequest();
        if (last == null) {
            return;
        }
        String masked = first.attributes().get(Hooks.REQUEST) instanceof ApiRequest prepared
                ? prepared.masking().url()
                : Urls.shown(first.url());
        if (!masked.equals(last.url().toString())) {
            // A load balancer may have chosen the host, and metrics are tagged with it.
            int path = masked.indexOf('/', masked.indexOf("//") + 2);
            URI url = URI.create(Urls.origin(last.url()) + (path < 0 ? "" : masked.substring(path)));
            observed.setRequest(ClientRequest.from(last).url(url).build());
        }
    }
}
