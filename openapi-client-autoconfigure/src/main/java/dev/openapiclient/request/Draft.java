package dev.openapiclient.request;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.error.Violation;
import dev.openapiclient.mapping.ValueMapper;
import dev.openapiclient.operation.Location;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.schema.Checking;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Model;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import tools.jackson.databind.JsonNode;

/** The values of one call, gathered from its arguments and settings. It is not changed once the request is made. */
final class Draft {
    final Plan plan;
    final Settings settings;
    final ValueMapper mapper;
    final List<Grant> grants;
    /** By parameter: what the caller or a default gave. */
    final @Nullable Object[] given;
    /** By parameter: what that means; null if it is absent. */
    final @Nullable JsonNode[] values;
    /** What stops the call whatever the validation setting. */
    final List<Violation> faults = new ArrayList<>(0);

    @Nullable
    Body body;

    Draft(Plan plan, Inputs inputs, Settings settings, ValueMapper mapper) {
        this.plan = plan;
        this.settings = settings;
        this.mapper = mapper.with(settings);
        this.grants = Grant.choose(plan, settings);
        this.given = new Object[plan.parameters().size()];
        this.values = new JsonNode[given.length];
        bind(inputs);
        for (Parameter parameter : plan.parameters()) {
            convert(parameter, inputs.example());
        }
        convertBody(inputs);
    }

    /** What the schemas have against the values. */
    List<Violation> violations() {
        List<Violation> violations = new ArrayList<>(0);
        Checking checking = Checking.request(settings, null);
        for (Parameter parameter : plan.parameters()) {
            JsonNode value = values[parameter.index()];
            if (value != null && !value.isPojo()) {
                violations.addAll(parameter.schema().validate(value, checking, parameter.key()));
            }
        }
        if (body != null) {
            violations.addAll(body.violations(settings));
        }
        return violations;
    }

    Model bodyModel() {
        return body == null
                ? mapper.model(Json.MISSING, plan.catalog().schemas().any(), Direction.REQUEST)
                : mapper.model(body.tree(), body.content().schema(), Direction.REQUEST);
    }

    /** The key of a default query value that is meant for the parameter; null if there is none. */
    static @Nullable String keyFor(Parameter parameter, Map<String, Object> defaults) {
        if (defaults.isEmpty() || defaults.containsKey(parameter.name())) {
            return defaults.isEmpty() ? null : parameter.name();
        }
        // An environment variable gives its key in lower case.
        String lower = parameter.name().toLowerCase(Locale.ROOT);
        return defaults.containsKey(lower) ? lower : null;
    }

    private void bind(Inputs inputs) {
        for (Inputs.Argument argument = inputs.last(); argument != null; argument = argument.earlier()) {
            String name = argument.name();
            List<Parameter> meant = plan.parameters(name);
            if (meant.size() == 1) {
                int index = meant.get(0).index();
                // The list runs from the last argument to the first, and the last one wins.
                if (given[index] == null) {
                    given[index] = requireNonNullElse(argument.value(), Optional.empty());
                }
            } else if (!meant.isEmpty()) {
                fault(
                        name,
                        "stands in several places; write "
                                + meant.stream().map(Parameter::key).collect(Collectors.joining(" or ")));
            } else if (!settings.get(Setting.IGNORE_UNKNOWN_PARAMETERS)) {
                boolean member = plan.body().contents().stream()
                        .anyMatch(content -> content.schema().memberNames().contains(name));
                fault(
                        name,
                        "no parameter '" + name + "'. "
                                + (member
                                        ? "It is a member of the body; give it there."
                                        : plan.isRaw()
                                                ? "In a raw call, use query() and header() for what is not in the path."
                                                : Names.suggest(
                                                        name,
                                                        plan.parameters().stream()
                                                                .map(plan::nameOf)
                                                                .toList())));
            }
        }
    }

    private void convert(Parameter parameter, boolean example) {
        int index = parameter.index();
        Object value = given[index] != null ? given[index] : defaultFor(parameter, settings);
        try {
            JsonNode tree = value == null ? Json.MISSING : mapper.toTree(value, parameter.schema());
            if (Json.isAbsent(tree)
                    && parameter.required()
                    && grants.stream().noneMatch(grant -> grant.scheme().fills(parameter))) {
                if (!example) {
                    fault(
                            parameter.key(),
                            "is required; give it with param(\"" + plan.nameOf(parameter) + "\", value)");
                    return;
                }
                tree = ExampleInputs.parameter(parameter, plan.catalog().document(), mapper);
                value = tree;
            }
            given[index] = Json.isAbsent(tree) ? null : value;
            values[index] = Json.isAbsent(tree) ? null : ParameterText.understand(parameter, tree);
        } catch (IllegalArgumentException unfit) {
            fault(parameter.key(), String.valueOf(unfit.getMessage()));
        }
    }

    static @Nullable Object defaultFor(Parameter parameter, Settings settings) {
        Map<String, Object> params = settings.get(Setting.PARAMS);
        String key = params.containsKey(parameter.key()) ? parameter.key() : keyFor(parameter, params);
        Setting<Map<String, Object>> direct = parameter.in() == Location.HEADER ? Setting.HEADERS : Setting.QUERY;
        String directKey = parameter.in() == Location.HEADER || parameter.in() == Location.QUERY
                ? keyFor(parameter, settings.get(direct))
                : null;
        boolean fromParams = key != null
                && (directKey == null || settings.levelOf(Setting.PARAMS, key) >= settings.levelOf(direct, directKey));
        Object value = fromParams
                ? params.get(key)
                : directKey == null ? null : settings.get(direct).get(directKey);
        if (value == null) {
            return parameter.onlyValue();
        }
        // YAML and headers write a list as one text.
        return value instanceof String text
                        && parameter.content() == null
                        && parameter.schema().is("array")
                ? List.of(text.split(" *, *"))
                : value;
    }

    private void convertBody(Inputs inputs) {
        Object value = inputs.body() instanceof Optional<?> optional ? optional.orElse(null) : inputs.body();
        try {
            MediaType type = BodyTypes.wanted(plan, inputs.contentType(), given, settings);
            if (value != null) {
                body = Body.of(plan, value, type, settings, new BodySyntax(mapper));
            } else if (plan.body().required() && inputs.example()) {
                body = ExampleInputs.body(plan, type, settings, new BodySyntax(mapper));
            } else if (plan.body().required()) {
                fault("body", "is required; give it with body(value)");
            }
        } catch (IllegalArgumentException unfit) {
            fault("body", String.valueOf(unfit.getMessage()));
        }
    }

    private void fault(String location, String message) {
        Violation fault = new Violation(location, "", message);
        if (!faults.contains(fault)) {
            faults.add(fault);
        }
    }
}
