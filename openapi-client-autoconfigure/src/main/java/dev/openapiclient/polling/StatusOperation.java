package dev.openapiclient.polling;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.error.UnknownOperationException;
import dev.openapiclient.error.Violation;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Inputs;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The operation that {@code polling.operation} names, which tells the status of another. */
final class StatusOperation {
    private final ApiRequest start;
    private final Plan plan;
    private final BiFunction<Plan, Inputs, ApiRequest> prepare;
    private final Map<Parameter, String> places = new LinkedHashMap<>();

    private StatusOperation(ApiRequest start, Plan plan, BiFunction<Plan, Inputs, ApiRequest> prepare) {
        this.start = start;
        this.plan = plan;
        this.prepare = prepare;
        start.settings().get(Setting.POLLING_PARAMS).forEach((name, place) -> {
            List<Parameter> found = plan.parametersSpelled(name);
            if (found.size() != 1) {
                throw new ConfigurationException(
                        setting(name),
                        "'" + plan.id() + "' has no single parameter '" + name + "'.",
                        Names.suggest(
                                name,
                                plan.parameters().stream().map(plan::nameOf).toList()));
            }
            Answer.checkPlace(setting(name), place.toString());
            places.put(found.get(0), place.toString());
        });
    }

    /**
     * Null if the settings name none.
     *
     * @throws ConfigurationException if the document lacks it, or one of the parameters
     */
    static @Nullable StatusOperation of(ApiRequest start, BiFunction<Plan, Inputs, ApiRequest> prepare) {
        Plan plan = plan(start.plan().catalog(), start.settings());
        return plan == null ? null : new StatusOperation(start, plan, prepare);
    }

    static @Nullable Plan plan(Catalog catalog, Settings settings) {
        String name = settings.find(Setting.POLLING_OPERATION);
        if (name == null && !settings.get(Setting.POLLING_PARAMS).isEmpty()) {
            throw new ConfigurationException(
                    Setting.POLLING_OPERATION.name(),
                    "it is not set, and 'polling.params' is.",
                    "Name the operation that tells the status.");
        }
        try {
            return name == null ? null : catalog.plan(name);
        } catch (UnknownOperationException unknown) {
            throw new ConfigurationException(
                    Setting.POLLING_OPERATION.name(),
                    String.valueOf(unknown.getMessage()),
                    "Use an id of the document.");
        }
    }

    /** A required parameter that the settings leave open comes from the first request, or else from its answer, by name. */
    ApiRequest request(Answer first) {
        Inputs inputs = Inputs.NONE;
        for (Parameter parameter : plan.parameters()) {
            String place = places.get(parameter);
            JsonNode value = place != null
                    ? first.require(setting(parameter.name()), place)
                    : parameter.required() ? byName(parameter, first) : Json.MISSING;
            inputs = Json.isAbsent(value) ? inputs : inputs.with(parameter.key(), value);
        }
        try {
            return prepare.apply(plan, inputs);
        } catch (InvalidRequestException refused) {
            throw new ConfigurationException(
                    Setting.POLLING_PARAMS.name(),
                    "the operation was started, but '" + plan.id() + "' cannot be called for it: "
                            + Violation.describe(refused.violations()),
                    "Say where the first answer has each value, as in: params: {id: /id}");
        }
    }

    private JsonNode byName(Parameter parameter, Answer first) {
        // In /videos/{id}/convert and /jobs/{id}, the two ids are not the same.
        String path = plan.path().path();
        String upToIt = path.substring(0, path.indexOf("{" + parameter.name() + "}") + 1);
        List<Parameter> same = start.plan().parameters(parameter.key());
        if (same.size() == 1 && start.plan().path().path().startsWith(upToIt)) {
            return start.value(same.get(0));
        }
        List<String> members = Names.spellings(parameter.name(), first.body.propertyNames());
        return members.size() == 1 ? first.body.path(members.get(0)) : Json.MISSING;
    }

    private static String setting(String parameter) {
        return Setting.POLLING_PARAMS.name() + "." + parameter;
    }
}
