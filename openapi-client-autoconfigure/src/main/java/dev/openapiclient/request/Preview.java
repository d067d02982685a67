package dev.openapiclient.request;

import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/**
 * A request as it would be sent, for people to read. Credentials, secret-looking names and {@code format: password}
 * values are masked until {@link #revealSecrets()}. A token that would have to be fetched is a placeholder either way.
 */
public final class Preview {
    private static final String TOKEN = "ACCESS_TOKEN";

    private final ApiRequest request;
    private final boolean revealed;

    Preview(ApiRequest request, boolean revealed) {
        this.request = request;
        this.revealed = revealed;
    }

    /** The same request with nothing masked. */
    public Preview revealSecrets() {
        return new Preview(request, true);
    }

    public String method() {
        return request.method().name();
    }

    public String url() {
        return revealed ? complete().uri().toString() : request.masking().url();
    }

    /** The headers, read-only. */
    public HttpHeaders headers() {
        HttpHeaders headers = complete().headers();
        return revealed
                ? headers
                : HttpHeaders.readOnlyHttpHeaders(request.masking().headers(headers));
    }

    /** The body as text, with a note in the place of files and binary data; null if there is none. */
    public @Nullable String body() {
        Payload payload = payload();
        return payload == null ? null : payload.describe();
    }

    /** A command for a POSIX shell that sends this request. It is safe to paste whatever the values are. */
    public String curl() {
        return Curl.command(method(), url(), headers(), payload());
    }

    /** The curl command, always masked. */
    @Override
    public String toString() {
        return request.preview().curl();
    }

    private @Nullable Payload payload() {
        return revealed ? request.payload() : request.masking().payload();
    }

    private ApiRequest complete() {
        ApiRequest complete = request;
        for (Grant grant : request.grants()) {
            complete = grant.isFetched() ? complete.withSecret(grant.scheme(), TOKEN) : complete;
        }
        return complete;
    }
}
