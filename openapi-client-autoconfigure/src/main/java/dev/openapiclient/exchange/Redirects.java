package dev.openapiclient.exchange;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Hop;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Urls;
import java.net.URI;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;

/** Says where a redirect leads, without taking credentials to another origin. */
final class Redirects {
    private Redirects() {}

    /**
     * The request that the response sends on to; null if the response is the answer.
     *
     * @param followed how many redirects led to this request
     */
    static @Nullable ApiRequest next(ApiRequest request, ApiResponse response, int followed) {
        int status = response.status().value();
        String location = status == 301 || status == 302 || status == 303 || status == 307 || status == 308
                ? response.headers().getFirst(HttpHeaders.LOCATION)
                : null;
        int most = request.settings().get(Setting.MAX_REDIRECTS);
        if (location == null || most == 0) {
            return null;
        }
        if (followed == most) {
            throw new OpenApiClientException(
                    "the server redirected more than " + most + " times. See '" + Setting.MAX_REDIRECTS + "'.");
        }
        // RFC 9110, 15.4: after a 303, and by custom after a 301 or 302 for a POST, the answer is fetched with GET.
        boolean asGet = (status == 303 && !request.method().equals(HttpMethod.HEAD))
                || (status <= 302 && request.method().equals(HttpMethod.POST));
        return asGet || request.isReplayable() ? Hop.follow(request, target(request.uri(), location), asGet) : null;
    }

    private static URI target(URI from, String location) {
        URI target;
        try {
            target = Urls.resolve(from, Urls.fromHeader(location));
        } catch (IllegalArgumentException invalid) {
            throw new OpenApiClientException("the server redirected to something that is no URL.");
        }
        if (Urls.isHttp(target.toString()) && target.getRawAuthority() == null) {
            throw new OpenApiClientException("the server redirected to a URL without a host.");
        }
        if (!Urls.isHttp(target.toString())
                || ("https".equalsIgnoreCase(from.getScheme()) && !"https".equalsIgnoreCase(target.getScheme()))) {
            throw new OpenApiClientException("the server redirected from " + from.getScheme() + " to "
                    + target.getScheme() + ", which is never followed.");
        }
        return target;
    }
}
