package dev.openapiclient.request;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.error.Violation;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Model;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Internal;
import java.util.List;
import org.springframework.context.MessageSource;
import org.springframework.context.support.StaticMessageSource;
import tools.jackson.databind.JsonNode;

/** The inputs that a {@link Rule} looks at, with defaults and scopes applied. */
public final class RuleContext {
    @Internal
    public static final Setting<List<Rule>> RULES = Setting.list("rules");

    @Internal
    public static final Setting<MessageSource> MESSAGES = Setting.of("message-source");

    private final Draft draft;
    private final List<Violation> violations;

    RuleContext(Draft draft, List<Violation> violations) {
        this.draft = draft;
        this.violations = violations;
    }

    public OperationInfo operation() {
        return draft.plan.info();
    }

    /** Whether {@link #get} finds a value that is not null. */
    public boolean has(String name) {
        Model value = get(name);
        return !value.isAbsent() && !value.isNull();
    }

    /** The parameter of that name, else that member of the body, else that header or query value. It may be absent. */
    public Model get(String name) {
        for (Parameter parameter : draft.plan.parameters(name)) {
            JsonNode value = draft.values[parameter.index()];
            if (value != null) {
                return draft.mapper.model(value, parameter.schema(), Direction.REQUEST);
            }
        }
        Model member = body().get(name);
        Object other = draft.settings
                .get(Setting.HEADERS)
                .getOrDefault(name, draft.settings.get(Setting.QUERY).get(name));
        Schema any = draft.plan.catalog().schemas().any();
        return member.isAbsent() && other != null
                ? draft.mapper.model(draft.mapper.toTree(other, any), any, Direction.REQUEST)
                : member;
    }

    /** The body, which is absent if there is none or it is a file. */
    public Model body() {
        return draft.bodyModel();
    }

    /**
     * Refuses the call.
     *
     * @param message a {@link MessageSource} code, or else the text itself
     * @param arguments for the message's {@code {0}} places; they appear in the error, so give no secret
     */
    public void reject(String message, Object... arguments) {
        MessageSource messages = requireNonNullElse(draft.settings.find(MESSAGES), new StaticMessageSource());
        violations.add(new Violation(
                "rule",
                "",
                requireNonNullElse(
                        messages.getMessage(
                                message,
                                arguments,
                                message,
                                org.springframework.context.i18n.LocaleContextHolder.getLocale()),
                        message)));
    }
}
