package dev.openapiclient.document;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.support.Internal;
import java.io.OutputStream;
import java.net.URI;
import java.time.Duration;
import org.springframework.http.HttpHeaders;

/** Gets a file over HTTP. The transport implements it, so that documents use the client's proxy and certificates. */
@Internal
public interface Fetcher {
    /**
     * Sends a GET, follows no redirect, and writes a 200's body to the sink.
     *
     * @throws OpenApiClientException if no complete response arrives in time
     */
    Reply get(URI uri, HttpHeaders headers, Duration timeout, OutputStream sink);

    /** The status and headers of the response. */
    record Reply(int status, HttpHeaders headers) {}
}
