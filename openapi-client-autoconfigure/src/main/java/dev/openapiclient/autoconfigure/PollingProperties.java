package dev.openapiclient.autoconfigure;

import dev.openapiclient.support.Internal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The keys under {@code polling}.
 *
 * @param timeout Deadline for await, from the first request to the result. Default: 30m.
 * @param interval Wait between polls, unless the server sends Retry-After. Default: 2s.
 * @param operation Id of the operation that tells the status.
 * @param params For each parameter of that operation, a JSON pointer into the first answer, or "header." and a name.
 * @param url JSON pointer to the status URL in the first answer, or "header." and a name.
 * @param status JSON pointer to the status in a polled answer.
 * @param done Values of the status that mean success. Usual words, such as succeeded, count if it is unset.
 * @param failed Values of the status that mean failure. Usual words, such as failed, count if it is unset.
 * @param result JSON pointer to the result in the last polled answer.
 * @param resultUrl JSON pointer to the URL of the result in the last polled answer, or "header." and a name.
 */
@Internal
public record PollingProperties(
        @Nullable Duration timeout,
        @Nullable Duration interval,
        @Nullable String operation,
        @Nullable Map<String, String> params,
        @Nullable String url,
        @Nullable String status,
        @Nullable List<String> done,
        @Nullable List<String> failed,
        @Nullable String result,
        @Nullable String resultUrl) {}
