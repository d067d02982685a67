package dev.openapiclient.response;

/** Decides what a call gives for a response. It may run on an event loop: to wait, return {@link Outcome#later}. */
@FunctionalInterface
public interface StatusHandler {
    Outcome handle(ResponseContext context);
}
