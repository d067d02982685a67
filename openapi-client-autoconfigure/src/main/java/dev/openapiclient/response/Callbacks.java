package dev.openapiclient.response;

import dev.openapiclient.error.HttpStatusException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.operation.Responses;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Masking;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Urls;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.springframework.http.HttpStatus;
import reactor.core.publisher.Mono;

/** Routes a response through the callbacks of its call. */
@Internal
public final class Callbacks {
    public static final Setting<List<Callback>> SETTING = Setting.list("callbacks");

    private Callbacks() {}

    /** Whether any callback is for this response. */
    public static boolean any(ApiResponse response) {
        for (Callback callback : response.request().settings().get(SETTING)) {
            if (callback.matches(response)) {
                return true;
            }
        }
        return false;
    }

    /** Runs every listener, the widest first. */
    public static Mono<ApiResponse> listen(ApiResponse response) {
        Mono<ApiResponse> result = Mono.just(response);
        for (Callback callback : widestFirst(response)) {
            ResponseListener listener = callback.listener;
            if (listener != null) {
                result = result.flatMap(current -> run(() -> listener.onResponse(new ResponseContext(current)))
                        .defaultIfEmpty(current));
            }
        }
        return result;
    }

    /** Asks the handlers, the narrowest first, until one decides. */
    public static Mono<Decision> decide(ApiResponse response) {
        Mono<Decision> result = isSuccess(response)
                ? Mono.just(new Decision(response, true, null))
                : Mono.error(() -> failure(response));
        for (Callback callback : widestFirst(response)) {
            StatusHandler handler = callback.handler;
            if (handler != null) {
                result = Mono.defer(() -> run(() -> handler.handle(new ResponseContext(response)))
                                .decide
                                .apply(response))
                        .switchIfEmpty(result);
            }
        }
        return result;
    }

    /** What {@link #decide} comes to where there is no handler. */
    public static ApiResponse requireSuccess(ApiResponse response) {
        if (!isSuccess(response)) {
            throw failure(response);
        }
        return response;
    }

    /** The typed error for a response. */
    public static HttpStatusException failure(ApiResponse response) {
        ApiRequest request = response.request();
        HttpStatus known = HttpStatus.resolve(response.status().value());
        String message = response.status().value() + (known == null ? "" : " " + known.getReasonPhrase()) + " from "
                + request.method() + " " + Urls.shown(request.masking().url()) + "." + hint(response);
        HttpStatusException failure = HttpStatusException.of(message, response);
        Masking masking = request.masking();
        failure.in(request.client(), masking.label(request.operation().id()));
        return failure;
    }

    /** Reactor passes on no error of linkage or of the JVM, and the call would never end. */
    private static <T> T run(Supplier<T> callback) {
        try {
            return callback.get();
        } catch (LinkageError | VirtualMachineError failure) {
            throw new OpenApiClientException(
                    "a callback threw " + failure.getClass().getSimpleName() + ".", failure);
        }
    }

    private static String hint(ApiResponse response) {
        ApiRequest request = response.request();
        if (response.status().is3xxRedirection()) {
            return " The redirect was not followed; see 'max-redirects'.";
        }
        if (response.status().value() != 401
                || !request.grants().isEmpty()
                || request.plan().security().isEmpty()) {
            return "";
        }
        return request.isOnOtherOrigin()
                ? " Credentials do not follow a redirect to another origin."
                : " No credentials were sent. The operation wants "
                        + request.plan().security().stream()
                                .map(each -> String.join(" and ", each.keySet()))
                                .collect(Collectors.joining(", or "))
                        + "; set them under 'credentials'.";
    }

    /** A redirect that the document declares, or a 304, is an answer. Any other is a call that went astray. */
    public static boolean isSuccess(ApiResponse response) {
        int status = response.status().value();
        if (status < 300 || status >= 400) {
            return status < 300;
        }
        Responses.Declared declared = response.request().plan().responses().forStatus(status);
        return status == 304 || (declared != null && declared.key().startsWith("3"));
    }

    private static List<Callback> widestFirst(ApiResponse response) {
        Settings settings = response.request().settings();
        return !any(response)
                ? List.of()
                : settings.levels().stream()
                        .flatMap(level -> level.get(SETTING).stream()
                                .filter(each -> each.matches(response))
                                .sorted(Comparator.comparingInt(Callback::width).reversed()))
                        .toList();
    }
}
