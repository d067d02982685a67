package dev.openapiclient.exchange;

import dev.openapiclient.error.CallTimeoutException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Masking;
import dev.openapiclient.response.ApiResponse;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.contextpropagation.ObservationThreadLocalAccessor;
import reactor.core.publisher.Mono;

/** One observation for each call. WebClient's own, one for each attempt, are its children and carry the trace on. */
final class CallObservation {
    private static final String NAME = "openapi.client.calls";

    private CallObservation() {}

    static Mono<ApiResponse> around(ApiRequest request, Mono<ApiResponse> exchange, ObservationRegistry registry) {
        if (registry.isNoop()) {
            return exchange;
        }
        Masking masking = request.masking();
        String operation = masking.label(request.operation().id());
        return Mono.deferContextual(context -> {
            Observation observation = Observation.createNotStarted(NAME, registry)
                    .contextualName(request.client() + " " + operation)
                    .lowCardinalityKeyValue("client", request.client())
                    .lowCardinalityKeyValue("operation", operation)
                    .lowCardinalityKeyValue("method", request.plan().method().name())
                    .lowCardinalityKeyValue(
                            "uri", masking.label(request.plan().path().path()))
                    .lowCardinalityKeyValue("status", "NONE")
                    .lowCardinalityKeyValue("outcome", "CANCELLED");
            context.<Observation>getOrEmpty(ObservationThreadLocalAccessor.KEY)
                    .ifPresent(observation::parentObservation);
            // Stopped before the caller hears of the result, so that the two cannot race.
            return Mono.using(
                    observation::start,
                    started -> exchange.doOnNext(response -> started.lowCardinalityKeyValue(
                                            "status",
                                            String.valueOf(response.status().value()))
                                    .lowCardinalityKeyValue(
                                            "outcome", response.statusClass().name()))
                            .doOnError(failure -> started.lowCardinalityKeyValue(
                                            "outcome", failure instanceof CallTimeoutException ? "TIMEOUT" : "FAILED")
                                    .error(MaskedFailure.of(failure, request.masking()::text)))
                            .contextWrite(inner -> inner.put(ObservationThreadLocalAccessor.KEY, started)),
                    Observation::stop);
        });
    }
}
