package dev.openapiclient.exchange;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.LearnedSecrets;
import dev.openapiclient.support.Internal;
import org.jspecify.annotations.Nullable;

/** What the exchanges of one subscription to a call share: its attempts, redirects, pages and polls. */
@Internal
public final class Conversation {
    /** Who is signed in on the thread that made the call, where Spring Security knows. */
    final @Nullable Object user;

    final LearnedSecrets secrets = new LearnedSecrets();
    final CookieJar cookies = new CookieJar(secrets);

    volatile @Nullable ApiRequest latest;

    Conversation(@Nullable Object user) {
        this.user = user;
    }

    /** Takes the secrets that the call knows out of the message of its failure. */
    public void mask(Throwable failure) {
        ApiRequest request = latest;
        if (request != null && failure instanceof OpenApiClientException own) {
            own.mask(request.masking()::text);
        }
    }
}
