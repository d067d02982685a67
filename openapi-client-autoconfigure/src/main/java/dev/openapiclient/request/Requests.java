package dev.openapiclient.request;

import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.error.Violation;
import dev.openapiclient.mapping.ValueMapper;
import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.settings.Validation;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.RandomIds;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import tools.jackson.databind.JsonNode;

/** Makes the one prepared request that sending, previewing, stubbing and queueing all use. */
@Internal
public final class Requests {
    /** Marks a call that schemas and rules accepted when it was queued, so that they are not asked again. */
    public static final Setting<Boolean> ALREADY_CHECKED = Setting.of("already-checked", false);

    private static final Log LOG = LogFactory.getLog(Requests.class);

    private Requests() {}

    /**
     * @param accept the {@code Accept} header, unless the caller sets one
     * @throws InvalidRequestException with everything that is wrong with the inputs
     */
    public static ApiRequest prepare(
            String client, Plan plan, Inputs inputs, Settings settings, ValueMapper mapper, @Nullable String accept) {
        Draft draft = new Draft(plan, inputs, withIdempotencyKey(plan, settings), mapper);
        boolean checked = settings.get(ALREADY_CHECKED);
        Validation validation = checked ? Validation.OFF : settings.get(Setting.REQUEST_VALIDATION);
        List<Violation> violations = validation == Validation.OFF ? List.of() : draft.violations();
        for (Rule rule : checked ? List.<Rule>of() : settings.get(RuleContext.RULES)) {
            rule.check(new RuleContext(draft, draft.faults));
        }
        if (!draft.faults.isEmpty() || (validation == Validation.FAIL && !violations.isEmpty())) {
            throw new InvalidRequestException(
                    Stream.concat(draft.faults.stream(), violations.stream()).toList());
        }
        if (!violations.isEmpty()) {
            LOG.warn("Client '" + client + "', operation '" + plan.id() + "': the request breaks the document: "
                    + Violation.describe(violations));
        }
        Payload payload = write(draft.body);
        Wire wire = new Wire(draft, null);
        return new ApiRequest(client, draft, wire.url(), wire.headers(accept, payload), payload)
                .withFixedCredentials(anywhere -> true);
    }

    /**
     * Writes data as a request body would be written.
     *
     * @throws IllegalArgumentException if the media type cannot hold it
     */
    public static byte[] write(JsonNode data, Content content, MediaType type, ValueMapper mapper) {
        return new BodySyntax(mapper).write(data, content, type).readAll();
    }

    /** Whether the settings give the parameter a value, so that a call need not. */
    public static boolean isSupplied(Plan plan, Parameter parameter, Settings settings) {
        Object value = Draft.defaultFor(parameter, withIdempotencyKey(plan, settings));
        return (value != null && !value.equals(Optional.empty()))
                || Grant.choose(plan, settings).stream()
                        .anyMatch(grant -> grant.scheme().fills(parameter));
    }

    /** The key is a default header, so that it satisfies a declared parameter and gives way to the caller's own. */
    private static Settings withIdempotencyKey(Plan plan, Settings settings) {
        if (!settings.get(Setting.IDEMPOTENCY_GENERATE) || ApiRequest.isIdempotent(plan.method())) {
            return settings;
        }
        return Settings.NONE
                .with(Setting.HEADERS, settings.get(Setting.IDEMPOTENCY_HEADER), RandomIds.next())
                .merge(settings);
    }

    private static @Nullable Payload write(@Nullable Body body) {
        try {
            return body == null ? null : body.write();
        } catch (IllegalArgumentException unfit) {
            throw new InvalidRequestException("body", String.valueOf(unfit.getMessage()));
        }
    }
}
