package dev.openapiclient.exchange;

import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.support.Urls;
import io.micrometer.common.KeyValue;
import io.micrometer.common.KeyValues;
import org.jspecify.annotations.Nullable;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientRequestObservationContext;
import org.springframework.web.reactive.function.client.ClientRequestObservationConvention;

/** The application's own convention for WebClient's observations, with the secrets taken out of the URL. */
final class MaskingConvention implements ClientRequestObservationConvention {
    private final ClientRequestObservationConvention delegate;

    MaskingConvention(ClientRequestObservationConvention delegate) {
        this.delegate = delegate;
    }

    @Override
    public @Nullable String getName() {
        return delegate.getName();
    }

    @Override
    public @Nullable String getContextualName(ClientRequestObservationContext context) {
        return delegate.getContextualName(context);
    }

    @Override
    public KeyValues getLowCardinalityKeyValues(ClientRequestObservationContext context) {
        return delegate.getLowCardinalityKeyValues(context);
    }

    @Override
    public KeyValues getHighCardinalityKeyValues(ClientRequestObservationContext context) {
        KeyValues values = delegate.getHighCardinalityKeyValues(context);
        ClientRequest request = context.getRequest();
        if (request == null) {
            return values;
        }
        String url = request.url().toASCIIString();
        String masked = request.attributes().get(Hooks.REQUEST) instanceof ApiRequest prepared
                ? prepared.masking().url()
                : Urls.shown(url);
        return KeyValues.of(values.stream()
                .map(each -> each.getValue().equals(url) ? KeyValue.of(each.getKey(), masked) : each)
                .toList());
    }
}
