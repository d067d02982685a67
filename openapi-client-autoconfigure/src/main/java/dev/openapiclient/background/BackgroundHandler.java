package dev.openapiclient.background;

/**
 * A bean that runs after an attempt of a background call, where a {@link Delivery} names it. It may block. It may run
 * twice for one call. If it throws anything or returns null, the attempt counts and the call is tried again, up to
 * the limit.
 */
@FunctionalInterface
public interface BackgroundHandler {
    Next handle(Attempt attempt);
}
