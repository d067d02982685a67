package dev.openapiclient.request;

import dev.openapiclient.support.Internal;
import java.util.List;
import java.util.stream.Stream;

/** The secrets that a call comes by on its way: tokens that it fetches, and cookies that it is given. */
@Internal
public final class LearnedSecrets {
    /** A long wait may be given a new token for each poll. */
    private static final int KEPT = 256;

    private volatile List<String> values = List.of();

    public synchronized void add(String secret) {
        if (!values.contains(secret)) {
            values = Stream.concat(Stream.of(secret), values.stream().limit(KEPT - 1L))
                    .toList();
        }
    }

    List<String> values() {
        return values;
    }
}
