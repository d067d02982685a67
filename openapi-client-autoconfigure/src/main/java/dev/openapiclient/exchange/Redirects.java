package dev.openapiclient.exchange;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.TransportException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Hop;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Urls;
import java.net.URI;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import reactor.core.publisher.Mono;

/** Follows redirects, without taking credentials to another origin. */
final class Redirects {
    private Redirects() {}

    static Mono<ApiResponse> follow(ApiRequest request, Interceptor.Chain next) {
        return follow(request, next, 0);
    }

    private static Mono<ApiResponse> follow(ApiRequest request, Interceptor.Chain next, int followed) {
        return next.exchange(request).flatMap(response -> {
            int status = response.status().value();
            String location = status == 301 || status == 302 || status == 303 || status == 307 || status == 308
                    ? response.headers().getFirst(HttpHeaders.LOCATION)
                    : null;
            int most = request.settings().get(Setting.MAX_REDIRECTS);
            if (location == null || most == 0) {
                return Mono.just(response);
            }
            if (followed == most) {
                throw new OpenApiClientException(
                        "the server redirected more than " + most + " times. See '" + Setting.MAX_REDIRECTS + "'.");
            }
            // RFC 9110, 15.4: after a 303, and by custom after a 301 or 302 for a POST, the answer is fetched with GET.
            boolean asGet = (status == 303 && !request.method().equals(HttpMethod.HEAD))
                    || (status <= 302 && request.method().equals(HttpMethod.POST));
            if (!asGet && !request.isReplayable()) {
                return Mono.just(response);
            }
            return follow(Hop.follow(request, target(request.uri(), location), asGet), next, followed + 1)
                    // The first request did leave, whatever became of this one.
                    .onErrorMap(
                            TransportException.class,
                            failure -> failure.mayHaveBeenSent()
                                    ? failure
                                    : new TransportException(
                                            "after a redirect, " + failure.getMessage(), true, failure));
        });
    }

    private static URI target(URI from, String location) {
        URI target;
        try {
            target = Urls.resolve(from, location.strip());
        } catch (IllegalArgumentException invalid) {
            throw new OpenApiClientException("the server redirected to something that is no URL.");
        }
        if (!Urls.isHttp(target.toString())
                || ("https".equalsIgnoreCase(from.getScheme()) && !"https".equalsIgnoreCase(target.getScheme()))) {
            throw new OpenApiClientException("the server redirected from " + from.getScheme() + " to "
                    + target.getScheme() + ", which is never followed.");
        }
        return target;
    }
}
