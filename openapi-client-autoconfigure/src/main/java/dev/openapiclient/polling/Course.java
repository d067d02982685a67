package dev.openapiclient.polling;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Urls;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import tools.jackson.databind.JsonNode;

/** Works out, from each answer of one long-running operation, what to do next. Settings win over conventions. */
final class Course {
    private static final String[] MONITOR_HEADERS = {"Azure-AsyncOperation", "Operation-Location"};
    private static final String[] STATUS_LINKS = {
        "statusUrl", "statusUri", "statusQueryGetUri", "pollUrl", "pollingUrl", "monitorUrl"
    };

    private final ApiRequest start;
    private final Settings settings;
    private final Links links;
    private final States states;
    private final Answer first;

    Course(ApiRequest start, ApiResponse first) {
        this.start = start;
        this.settings = start.settings();
        this.links = new Links(start);
        this.states = new States(settings);
        this.first = new Answer(first);
    }

    Step begin(@Nullable StatusOperation statusOperation) {
        String url = settings.find(Setting.POLLING_URL);
        if (statusOperation != null && !states.isDescribed() && DoneOperations.isOne(first)) {
            return doneOperation(first, () -> statusOperation.request(first));
        }
        if (statusOperation != null || url != null) {
            String state = states.of(first);
            // A first answer often says "status: success" of the request, and not of the work.
            if (state != null && !first.isAccepted() && states.isDescribed() && states.isDone(state, first)) {
                return result(first, new Step.Result(first.response, ""));
            }
            return monitor(
                    statusOperation != null
                            ? statusOperation.request(first)
                            : links.to(first, text(first, Setting.POLLING_URL)),
                    state,
                    last -> new Step.Result(last.response, ""));
        }
        String provisioning = States.provisioning(first);
        boolean provisioned =
                first.response.status().value() == 200 && provisioning != null && states.isDone(provisioning, first);
        String monitor = first.header(MONITOR_HEADERS);
        if (monitor != null && !provisioned) {
            return monitor(links.to(first, monitor), states.of(first), this::afterMonitor);
        }
        if (!states.isDescribed() && DoneOperations.isOne(first)) {
            return doneOperation(
                    first,
                    () -> start.method().equals(HttpMethod.GET)
                            ? links.resource()
                            : links.to(first, DoneOperations.url(start, first)));
        }
        return located(first, null);
    }

    /** Polls a resource that always reports a status. */
    private Step monitor(ApiRequest request, @Nullable String lastState, Function<Answer, Step> whenDone) {
        return poll(request, lastState, answer -> {
            String state = states.of(answer);
            if (state != null && states.isDone(state, answer)) {
                return result(answer, whenDone.apply(answer));
            }
            if (state == null && !answer.isAccepted()) {
                if (wasRedirected(request, answer)) {
                    return new Step.Result(answer.response, "");
                }
                throw new ConfigurationException(
                        Setting.POLLING_STATUS.name(),
                        "the operation was started, but the polled answer tells no status.",
                        "Say where it has one, as in /job/state. Its members are " + answer.body.propertyNames() + ".");
            }
            String moved = answer.header(MONITOR_HEADERS);
            return monitor(moved == null ? request : links.to(answer, moved), state, whenDone);
        });
    }

    /** Where the result lies once a status monitor reports success, by Azure's guidelines. */
    private Step afterMonitor(Answer last) {
        String via = Json.text(start.plan().node().at("/x-ms-long-running-operation-options/final-state-via"), "");
        String resource = last.member("resourceLocation");
        String location = first.header(HttpHeaders.LOCATION);
        if (start.method().equals(HttpMethod.DELETE)) {
            return new Step.Result(last.response, null);
        }
        if (resource != null) {
            return new Step.Fetch(links.to(last, resource));
        }
        if (via.equals("location") && location != null) {
            return new Step.Fetch(links.to(first, location));
        }
        if (changesResource() || via.equals("original-uri")) {
            return new Step.Fetch(links.resource());
        }
        return via.isEmpty() && location != null && !location.equals(first.header(MONITOR_HEADERS))
                ? new Step.Fetch(links.to(first, location))
                : new Step.Result(last.response, last.body.hasNonNull("result") ? "/result" : "");
    }

    /**
     * Judges an answer that is either a report of work under way or the result itself.
     *
     * @param polled the request that got it; null for the first answer
     */
    private Step located(Answer answer, @Nullable ApiRequest polled) {
        String provisioning = states.isDescribed() ? null : States.provisioning(answer);
        String state = provisioning != null ? provisioning : states.of(answer);
        // After a redirect from the status to the result, a member "status" is the result's own, unless it comes with
        // an error.
        boolean redirected = polled != null && wasRedirected(polled, answer);
        if (polled != null && !redirected && state == null && !states.isDescribed() && DoneOperations.hasFlag(answer)) {
            return doneOperation(answer, () -> polled);
        }
        boolean underWay = state != null
                && (provisioning != null || states.isUnderWay(state, polled != null && !redirected))
                && !states.isDone(state, answer);
        if (state != null && !underWay && (!redirected || (States.hasError(answer) && states.hasFailed(state)))) {
            states.requireNoFailure(state, answer);
        }
        if (state == null && states.isDescribed() && !answer.isAccepted() && !redirected) {
            answer.require(
                    Setting.POLLING_STATUS.name(),
                    requireNonNullElse(settings.find(Setting.POLLING_STATUS), "/status"));
        }
        if (!answer.isAccepted() && !underWay) {
            String elsewhere = polled == null || state == null ? null : answer.member("resourceLocation");
            return redirected
                    ? new Step.Result(answer.response, "")
                    : result(
                            answer,
                            elsewhere == null
                                    ? new Step.Result(answer.response, "")
                                    : new Step.Fetch(links.to(answer, elsewhere)));
        }
        ApiRequest next = next(answer, polled, provisioning != null);
        return poll(next, state, following -> located(following, next));
    }

    private ApiRequest next(Answer answer, @Nullable ApiRequest polled, boolean provisions) {
        String link = answer.isAccepted() || polled == null ? answer.header(HttpHeaders.LOCATION) : null;
        if (link == null && polled != null) {
            return polled;
        }
        link = link != null ? link : answer.isAccepted() ? answer.header(HttpHeaders.CONTENT_LOCATION) : null;
        link = link != null ? link : answer.member(STATUS_LINKS);
        if (link == null && (start.method().equals(HttpMethod.GET) || (provisions && changesResource()))) {
            return links.resource();
        }
        link = link != null ? link : answer.member("selfLink");
        if (link == null && answer.response.request().method().equals(HttpMethod.GET) && wasRedirected(start, answer)) {
            link = answer.response.request().uri().toString();
        }
        if (link == null) {
            throw new ConfigurationException(
                    Setting.POLLING_OPERATION.name(),
                    "the operation was started and is not done, but its "
                            + answer.response.status().value() + " answer does not say where to ask for its status.",
                    "Describe that under operations." + start.plan().id()
                            + ", as in: polling: {operation: getJob, params: {id: /id}, status: /status, done: [completed], failed: [failed]}");
        }
        return links.to(answer, link);
    }

    private Step doneOperation(Answer answer, Supplier<ApiRequest> status) {
        if (!Json.isTrue(answer.body.path("done"))) {
            return poll(status.get(), "not done", later -> doneOperation(later, status));
        }
        // An error that says nothing is taken for none only if a response shows the success.
        if (States.hasError(answer) || (answer.body.hasNonNull("error") && !answer.body.hasNonNull("response"))) {
            throw States.failure("error", answer);
        }
        String without = DoneOperations.isOne(first) || DoneOperations.isOne(answer) ? null : "";
        return result(
                answer, new Step.Result(answer.response, answer.body.hasNonNull("response") ? "/response" : without));
    }

    /** The step to the result that the settings describe, or else the usual one. */
    private Step result(Answer last, Step usual) {
        if (settings.find(Setting.POLLING_RESULT_URL) != null) {
            return new Step.Fetch(links.to(last, text(last, Setting.POLLING_RESULT_URL)));
        }
        String pointer = settings.find(Setting.POLLING_RESULT);
        if (pointer == null) {
            return usual;
        }
        last.require(Setting.POLLING_RESULT.name(), pointer);
        return new Step.Result(last.response, pointer);
    }

    private String text(Answer answer, Setting<String> setting) {
        String place = settings.get(setting);
        JsonNode value = answer.require(setting.name(), place);
        if (!value.isString() || value.stringValue().isBlank()) {
            throw new ConfigurationException(
                    setting.name(),
                    "the answer has no URL at " + place + ". The operation was started.",
                    "Correct the setting.");
        }
        return value.stringValue();
    }

    private boolean changesResource() {
        return start.method().equals(HttpMethod.PUT) || start.method().equals(HttpMethod.PATCH);
    }

    private static boolean wasRedirected(ApiRequest request, Answer answer) {
        return !place(request).equals(place(answer.response.request()));
    }

    /** A redirect that only adds a slash leads to the same resource. */
    private static String place(ApiRequest request) {
        return Urls.shown(request.uri()).replaceFirst("/$", "");
    }

    private static Step poll(ApiRequest request, @Nullable String state, Function<Answer, Step> then) {
        return new Step.Poll(
                request,
                States.shown(requireNonNullElse(state, "accepted")),
                response -> then.apply(new Answer(response)));
    }
}
