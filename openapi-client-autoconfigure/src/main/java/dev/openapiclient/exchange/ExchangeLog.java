package dev.openapiclient.exchange;

import dev.openapiclient.error.DecodingException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Masking;
import dev.openapiclient.request.Preview;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.settings.Logging;
import dev.openapiclient.settings.Setting;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import reactor.core.publisher.Mono;

/** Logs each request and response, bounded and masked. */
final class ExchangeLog {
    private static final int SHOWN = 2_000;
    /** A larger body is not parsed for the sake of a log line, and what is not parsed cannot be masked. */
    private static final int PARSED = 256 * 1024;

    private final Log log;

    ExchangeLog(String client) {
        this.log = LogFactory.getLog("dev.openapiclient.http." + client);
    }

    Mono<ApiResponse> around(ApiRequest request, Mono<ApiResponse> exchange) {
        Logging level = request.settings().get(Setting.LOGGING);
        if (level == Logging.NONE || !log.isInfoEnabled()) {
            return exchange;
        }
        String operation = request.masking().label(request.operation().id());
        Preview preview = request.preview();
        log.info("--> " + operation + " " + bounded(request.toString())
                + details(level, preview::headers, preview::body));
        long start = System.nanoTime();
        Supplier<String> took = () -> " (" + (System.nanoTime() - start) / 1_000_000 + " ms)";
        return exchange.doOnNext(response -> log.info("<-- " + operation + " "
                        + response.status().value() + took.get()
                        + details(level, () -> request.masking().headers(response.headers()), () -> body(response))))
                .doOnError(failure -> log.info("<-- " + operation + " failed" + took.get() + ": "
                        + bounded(String.valueOf(failure.getMessage()))));
    }

    private static String details(Logging level, Supplier<HttpHeaders> headers, Supplier<@Nullable String> body) {
        StringBuilder lines = new StringBuilder();
        if (level != Logging.BASIC) {
            headers.get().headerSet().stream().limit(100).forEach(header -> lines.append("\n    ")
                    .append(bounded(header.getKey() + ": " + String.join(", ", header.getValue()))));
        }
        String text = level == Logging.BODY ? body.get() : null;
        return text == null ? lines.toString() : lines + "\n    " + bounded(text);
    }

    private static @Nullable String body(ApiResponse response) {
        int size = response.bytes().length;
        if (response.isStreaming() || size == 0) {
            return response.isStreaming() ? "<a stream>" : null;
        }
        if (size > PARSED) {
            return "<" + size + " bytes>";
        }
        Masking masking = response.request().masking();
        try {
            return masking.text(masking.secrets()
                    .maskUrl(masking.secrets()
                            .mask(response.json(), response.schema())
                            .toString()));
        } catch (DecodingException unparseable) {
            return "<" + size + " bytes that cannot be parsed>";
        }
    }

    // On one line, so that no value can pose as a log entry.
    private static String bounded(String text) {
        String start =
                text.length() > SHOWN ? text.substring(0, SHOWN) + "... (" + text.length() + " characters)" : text;
        return start.replace("\r", "\\r").replace("\n", "\\n").replaceAll("\\p{Cc}", " ");
    }
}
