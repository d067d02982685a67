package dev.openapiclient.resource;

import dev.openapiclient.Call;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.error.Violation;
import dev.openapiclient.operation.Location;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.request.Inputs;
import dev.openapiclient.request.Requests;
import dev.openapiclient.schema.Model;
import dev.openapiclient.schema.Schema;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;

/** Takes from an instance the inputs that a call does not have yet. */
final class InstanceInputs {
    private final ResourceType type;
    private final Model instance;
    private final Call start;
    private final Plan plan;
    private final List<Violation> ambiguities = new ArrayList<>();

    InstanceInputs(ResourceType type, Model instance, Call call) {
        this.type = type;
        this.instance = instance;
        this.start = call;
        this.plan = call.invocation().plan();
    }

    Call apply() {
        Inputs inputs = start.invocation().inputs();
        Set<Parameter> given = inputs.given(plan);
        Map<String, List<Parameter>> byMember = new LinkedHashMap<>();
        plan.parameters().stream()
                .filter(parameter -> !given.contains(parameter) && isTaken(parameter))
                .forEach(parameter -> member(parameter)
                        .ifPresent(member -> byMember.computeIfAbsent(member, key -> new ArrayList<>())
                                .add(parameter)));
        Call call = start;
        for (Map.Entry<String, List<Parameter>> entry : byMember.entrySet()) {
            // In /owners/{id}/pets/{petId}, the pet's id must not become the owner's, unless a scope says whose it is.
            List<Parameter> open = entry.getValue().size() == 1
                    ? entry.getValue()
                    : entry.getValue().stream()
                            .filter(each -> !Requests.isSupplied(
                                    plan, each, type.scope.core().settings(plan)))
                            .toList();
            if (open.size() > 1) {
                ambiguous(
                        open.get(0),
                        "the member '" + entry.getKey() + "' fits each of "
                                + open.stream().map(plan::nameOf).toList());
            }
            call = open.isEmpty() ? call : call.param(open.get(0).key(), instance.get(entry.getKey()));
        }
        Object body = inputs.body() != null || plan.body().contents().isEmpty()
                ? inputs.body()
                : body(plan.body().contents().get(0).schema());
        if (!ambiguities.isEmpty()) {
            throw new InvalidRequestException(ambiguities)
                    .in(start.invocation().client().name(), plan.id());
        }
        return call.body(body);
    }

    /** An optional value in the query of a GET is a filter, which the caller did not ask for. */
    private boolean isTaken(Parameter parameter) {
        return parameter.required()
                || (parameter.in() == Location.QUERY
                        && !plan.method().equals(HttpMethod.GET)
                        && plan.body().contents().isEmpty());
    }

    private Optional<String> member(Parameter parameter) {
        List<String> candidates = instance.names().stream()
                .filter(name ->
                        type.fits(parameter.name(), name) && !instance.get(name).isNull())
                .toList();
        if (candidates.stream().map(instance::get).distinct().count() > 1) {
            ambiguous(parameter, "it may be any of the members " + candidates);
        }
        return candidates.stream().findFirst();
    }

    private @Nullable Object body(Schema schema) {
        if (type.describes(schema)) {
            return instance;
        }
        if (schema.is("array")) {
            return type.describes(schema.items()) ? List.of(instance) : null;
        }
        List<String> holders = schema.memberNames().stream()
                .filter(name -> type.describes(schema.property(name)))
                .toList();
        if (holders.size() > 1) {
            ambiguities.add(new Violation("body", "", "the instance fits each of " + holders + "; give the body"));
        }
        if (!holders.isEmpty()) {
            return Map.of(holders.get(0), instance);
        }
        // Another shape of the same thing, such as an update, takes the members that it knows.
        Map<String, Model> known = new LinkedHashMap<>();
        schema.memberNames().stream().filter(instance::has).forEach(name -> known.put(name, instance.get(name)));
        return known.isEmpty() ? (schema.is("object") && schema.memberNames().isEmpty() ? instance : null) : known;
    }

    private void ambiguous(Parameter parameter, String reason) {
        ambiguities.add(new Violation(parameter.key(), "", reason + "; give it with param()"));
    }
}
