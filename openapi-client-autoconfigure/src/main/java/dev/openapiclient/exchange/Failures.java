package dev.openapiclient.exchange;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.error.CallTimeoutException;
import dev.openapiclient.error.CircuitOpenException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.RateLimitedException;
import dev.openapiclient.error.TransportException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Urls;
import io.netty.channel.ConnectTimeoutException;
import io.netty.handler.proxy.ProxyConnectException;
import io.netty.handler.timeout.ReadTimeoutException;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;
import org.springframework.web.reactive.function.client.WebClientException;
import reactor.netty.channel.AbortedException;

/** Turns what the transport throws into the library's exceptions. */
final class Failures {
    private Failures() {}

    static Throwable translate(Throwable failure, URI uri) {
        return translate(failure, uri, UnaryOperator.identity());
    }

    static Throwable translate(Throwable failure, ApiRequest request) {
        return translate(failure, request.uri(), request.masking()::text);
    }

    static Throwable translate(Throwable failure, URI uri, UnaryOperator<String> mask) {
        // Spring's wrappers hold the whole URL and every header.
        Throwable cause = MaskedFailure.unwrap(failure);
        while ((cause instanceof WebClientException || cause instanceof UncheckedIOException)
                && cause.getCause() != null) {
            cause = cause.getCause();
        }
        OpenApiClientException own = find(cause, OpenApiClientException.class);
        if (own != null || cause instanceof Error) {
            return own != null ? own : cause;
        }
        String origin = mask.apply(Urls.origin(uri));
        Throwable shown = MaskedFailure.of(cause, mask);
        if (find(cause, ConnectTimeoutException.class) != null) {
            return new CallTimeoutException(
                    "no connection to " + origin + " in time. See '" + Setting.CONNECT_TIMEOUT + "'.", false, shown);
        }
        if (find(cause, ReadTimeoutException.class) != null) {
            return new CallTimeoutException(
                    origin + " was silent for too long. See '" + Setting.READ_TIMEOUT + "'.", true, shown);
        }
        if (isPoolFull(cause)) {
            return new TransportException(
                    "too many calls wait for a connection to " + origin + ". See '" + Setting.POOL_MAX_CONNECTIONS
                            + "' and '" + Setting.POOL_MAX_PENDING + "'.",
                    false,
                    shown);
        }
        Throwable reason = cause;
        boolean neverLeft = Stream.of(
                                ConnectException.class,
                                UnknownHostException.class,
                                NoRouteToHostException.class,
                                SSLHandshakeException.class,
                                ProxyConnectException.class)
                        .anyMatch(type -> find(reason, type) != null)
                || (cause instanceof AbortedException
                        && String.valueOf(cause.getMessage()).contains("BEFORE send"));
        return new TransportException(
                (neverLeft ? "cannot connect to " : "the exchange broke off with ") + origin + ": "
                        + mask.apply(requireNonNullElse(
                                cause.getMessage(), cause.getClass().getSimpleName())),
                !neverLeft,
                shown);
    }

    static boolean isPoolFull(@Nullable Throwable cause) {
        return cause != null
                && MaskedFailure.unwrap(cause).getClass().getSimpleName().equals("PoolAcquirePendingLimitException");
    }

    /** The failure of a request that follows one that did leave. */
    static Throwable afterSending(Throwable failure) {
        if (!(failure instanceof TransportException unsent) || unsent.mayHaveBeenSent()) {
            return failure;
        }
        String message = "after an earlier request of this call was sent, " + failure.getMessage();
        return failure instanceof CallTimeoutException
                ? new CallTimeoutException(message, true, failure)
                : new TransportException(message, true, failure);
    }

    /** Whether the client's own limits kept the request back. */
    static boolean isHeldBack(@Nullable Throwable failure) {
        return failure != null
                && (find(failure, RateLimitedException.class) != null
                        || find(failure, CircuitOpenException.class) != null);
    }

    /** Whether another attempt may fare better. */
    static boolean isPassing(TransportException failure) {
        return find(failure, java.security.cert.CertificateException.class) == null && !isHeldBack(failure);
    }

    static <T extends Throwable> @Nullable T find(Throwable failure, Class<T> type) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < 16; depth++, cause = cause.getCause()) {
            Throwable real = MaskedFailure.unwrap(cause);
            if (type.isInstance(real)) {
                return type.cast(real);
            }
        }
        return null;
    }
}
