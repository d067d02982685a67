package dev.openapiclient.polling;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Hop;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Urls;
import java.net.URI;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/** Makes the GET requests that follow the one that started an operation. */
final class Links {
    /** They are about the first request's content and conditions, and would turn a poll into a 304, a 412 or a replay. */
    private static final Pattern FIRST_ONLY = Pattern.compile("(?i)content-.*|if-.*|range|repeatability-.*");

    private final ApiRequest start;

    Links(ApiRequest start) {
        this.start = start;
    }

    /** The request for a link in the answer. On another origin it carries no credentials. */
    ApiRequest to(Answer answer, String link) {
        URI from = answer.response.request().uri();
        URI target;
        try {
            target = Urls.resolve(from, link.strip());
        } catch (IllegalArgumentException invalid) {
            throw new OpenApiClientException("the operation was started, but the server's link to it is no URL.");
        }
        if (!Urls.isHttp(target.toString())
                || ("https".equalsIgnoreCase(from.getScheme()) && !"https".equalsIgnoreCase(target.getScheme()))) {
            throw new OpenApiClientException("the operation was started, but its link leads from " + from.getScheme()
                    + " to " + target.getScheme() + ", which is never followed. See 'polling.operation'.");
        }
        return get(target);
    }

    /** The request for the resource that the operation works on. */
    ApiRequest resource() {
        return get(start.uri());
    }

    private ApiRequest get(URI target) {
        ApiRequest request =
                Hop.follow(start, target, true).withoutHeader(start.settings().get(Setting.IDEMPOTENCY_HEADER));
        for (String name : request.headers().headerNames()) {
            request = FIRST_ONLY.matcher(name).matches() ? request.withoutHeader(name) : request;
        }
        String accept = request.headers().getFirst(HttpHeaders.ACCEPT);
        return accept == null || accept.contains(MediaType.APPLICATION_JSON_VALUE)
                ? request
                : request.withHeader(HttpHeaders.ACCEPT, accept + ", application/json;q=0.9");
    }
}
