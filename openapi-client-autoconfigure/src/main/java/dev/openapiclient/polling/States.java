package dev.openapiclient.polling;

import dev.openapiclient.error.OperationFailedException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;

/** Reads how far an operation has come, by the settings or else by the usual words. */
final class States {
    private static final Set<String> DONE =
            Set.of("succeeded", "success", "successful", "completed", "complete", "done", "finished");
    private static final Set<String> FAILED = Set.of(
            "failed",
            "failure",
            "error",
            "errored",
            "canceled",
            "cancelled",
            "aborted",
            "expired",
            "incomplete",
            "rejected",
            "timedout",
            "terminated",
            "validationfailed");
    private static final Set<String> UNDER_WAY = Set.of(
            "accepted",
            "notstarted",
            "pending",
            "queued",
            "enqueued",
            "scheduled",
            "submitted",
            "waiting",
            "starting",
            "started",
            "running",
            "inprogress",
            "processing",
            "validating",
            "finalizing",
            "creating",
            "updating",
            "deleting",
            "provisioning",
            "canceling",
            "cancelling");
    /** Where a status lies that is not at the top. */
    private static final List<String> NESTED =
            List.of("/status/state", "/status/status", "/data/status", "/data/state", "/job/status", "/job/state");

    private static final Set<String> NO_ERROR = Set.of("", "0", "false", "none", "null", "ok", "success", "no error");

    private final Settings settings;

    States(Settings settings) {
        this.settings = settings;
    }

    /** The status that the answer reports; null if it has none. */
    @Nullable
    String of(Answer answer) {
        String place = settings.find(Setting.POLLING_STATUS);
        if (place != null) {
            String found = Json.text(answer.find(Setting.POLLING_STATUS.name(), place));
            // Google leaves "done" out while it is false.
            return found == null && place.equals("/done") && answer.body.has("name") ? "false" : found;
        }
        String provisioning = provisioning(answer);
        String own = answer.member("status", "state", "runtimeStatus", "jobStatus");
        if (own != null || provisioning != null) {
            return own != null ? own : provisioning;
        }
        return NESTED.stream()
                .map(answer.body::at)
                .filter(JsonNode::isString)
                .map(JsonNode::stringValue)
                .findFirst()
                .orElse(null);
    }

    /** Azure's state of a resource. */
    static @Nullable String provisioning(Answer answer) {
        return Json.text(
                Json.or(answer.body.at("/properties/provisioningState"), answer.body.path("provisioningState")));
    }

    /**
     * Whether the status says that the work is done.
     *
     * @throws OperationFailedException if it says that the work failed, or it is done with an error
     */
    boolean isDone(String state, Answer answer) {
        requireNoFailure(state, answer);
        return matches(Setting.POLLING_DONE, DONE, state);
    }

    /** @throws OperationFailedException as {@link #isDone} does */
    void requireNoFailure(String state, Answer answer) {
        if (hasFailed(state) || (matches(Setting.POLLING_DONE, DONE, state) && hasError(answer))) {
            throw failure(state, answer);
        }
    }

    boolean hasFailed(String state) {
        return !isListed(Setting.POLLING_DONE, state) && matches(Setting.POLLING_FAILED, FAILED, state);
    }

    /**
     * Whether an answer that might be the result itself is only a report of work under way.
     *
     * @param polled whether the server has already said that there is work to wait for
     */
    boolean isUnderWay(String state, boolean polled) {
        String word = word(state);
        return isDescribed() || UNDER_WAY.stream().anyMatch(word::startsWith) || (polled && word.endsWith("ing"));
    }

    /** The status in one spelling, and without the name of its enum, as in {@code JOB_STATE_RUNNING}. */
    private static String word(String state) {
        return Names.uniform(state.replaceFirst("(?i)^.*(STATE|STATUS)_", ""));
    }

    /** Whether the user said how to read the status, so that any other value is work under way. */
    boolean isDescribed() {
        return settings.find(Setting.POLLING_STATUS) != null || settings.find(Setting.POLLING_DONE) != null;
    }

    /** Some servers send an error object of nulls and zeros with each success. */
    static boolean hasError(Answer answer) {
        return Stream.of("/error", "/status/errorResult")
                .map(answer.body::at)
                .flatMap(error -> error.isContainer() ? error.valueStream() : Stream.of(error))
                .anyMatch(value -> value.isContainer()
                        ? !value.isEmpty()
                        : !NO_ERROR.contains(Json.text(value, "").toLowerCase(Locale.ROOT)));
    }

    static OperationFailedException failure(String state, Answer answer) {
        return new OperationFailedException(shown(state), answer.response);
    }

    /** A status is the server's text, and goes into messages. */
    static String shown(String state) {
        return StringUtils.truncate(state.replaceAll("\\p{Cntrl}", " "), 60);
    }

    private boolean matches(Setting<List<String>> setting, Set<String> usual, String state) {
        return settings.find(setting) != null ? isListed(setting, state) : usual.contains(word(state));
    }

    private boolean isListed(Setting<List<String>> setting, String state) {
        List<String> values = settings.find(setting);
        return values != null && values.stream().anyMatch(state::equalsIgnoreCase);
    }
}
