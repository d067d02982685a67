package dev.openapiclient.sample;

import dev.openapiclient.response.Outcome;
import dev.openapiclient.response.ResponseContext;
import dev.openapiclient.response.StatusHandler;
import org.springframework.stereotype.Component;

/** The status callback that application.yml names for a 409 from the catalog. */
@Component
final class SoldOut implements StatusHandler {
    @Override
    public Outcome handle(ResponseContext context) {
        return Outcome.error(
                new IllegalStateException("book " + context.arguments().get("id") + " is sold out"));
    }
}
