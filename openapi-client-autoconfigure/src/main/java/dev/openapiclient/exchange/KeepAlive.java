package dev.openapiclient.exchange;

import io.netty.channel.Channel;
import io.netty.util.AttributeKey;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import reactor.netty.Connection;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.client.HttpClientResponse;

/** Closes an idle connection before its server does. A POST that met the server's closing could not be repeated. */
final class KeepAlive {
    private static final AttributeKey<Future<?>> CLOSING = AttributeKey.valueOf(KeepAlive.class, "closing");
    private static final Pattern TIMEOUT = Pattern.compile("(?i)\\btimeout\\s*=\\s*\"?(\\d{1,9})");
    private static final long MARGIN_MILLIS = 1000;

    private KeepAlive() {}

    static HttpClient heed(HttpClient client) {
        return client.doOnRequest((request, connection) -> keep(connection.channel()))
                .doAfterResponseSuccess(KeepAlive::closeLater);
    }

    private static void keep(Channel channel) {
        Future<?> closing = channel.attr(CLOSING).getAndSet(null);
        if (closing != null) {
            closing.cancel(false);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private static void closeLater(HttpClientResponse response, Connection connection) {
        String header = response.responseHeaders().get("Keep-Alive");
        Matcher stated = header == null ? null : TIMEOUT.matcher(header);
        if (stated != null && stated.find()) {
            long millis = Long.parseLong(stated.group(1)) * 1000;
            Channel channel = connection.channel();
            channel.attr(CLOSING)
                    .set(channel.eventLoop()
                            .schedule(
                                    () -> channel.close(),
                                    Math.max(millis / 2, millis - MARGIN_MILLIS),
                                    TimeUnit.MILLISECONDS));
        }
    }
}
