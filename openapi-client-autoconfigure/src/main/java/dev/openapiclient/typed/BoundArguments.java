package dev.openapiclient.typed;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.operation.Plan;
import dev.openapiclient.support.Names;
import dev.openapiclient.typed.Signature.Argument;
import java.util.List;
import java.util.Set;
import tools.jackson.databind.JavaType;

/** Works out which argument of a method gives which input of its operation. */
final class BoundArguments {
    private final Slots slots;
    private final Plan plan;
    private final Route route;
    private boolean namesMissing;

    BoundArguments(Slots slots, Route route) {
        this.slots = slots;
        this.plan = slots.plan;
        this.route = route;
    }

    void bind(Signature signature) {
        SpringArguments spring = new SpringArguments(slots, route, this::lacksNames);
        List<Argument> others = spring.bind(signature.arguments());
        boolean bodyMarked = others.stream().anyMatch(each -> each.annotation(Body.class) != null);
        others.forEach(argument -> bind(argument, bodyMarked));
        if (plan.body().required() && !slots.hasBody() && !namesMissing) {
            slots.fit.mismatch("the operation needs a body, and no argument gives one");
        }
    }

    private void bind(Argument argument, boolean bodyMarked) {
        JavaType type = slots.typeOf(argument);
        Body marked = argument.annotation(Body.class);
        String name = argument.parameterName();
        List<Argument> components = argument.components(type.getRawClass());
        boolean mayBeBody =
                !bodyMarked && !slots.hasBody() && !plan.body().contents().isEmpty();
        if (marked != null) {
            slots.body(argument, marked.contentType().isEmpty() ? route.contentType() : marked.contentType());
        } else if (name != null
                && (argument.annotation(Param.class) != null
                        || (!plan.parametersSpelled(name).isEmpty()
                                && !(mayBeBody && components != null && isScalar(name))))) {
            slots.parameter(name, argument);
        } else if (components != null && (!mayBeBody || holdParameters(components))) {
            components.forEach(each -> slots.parameter(requireNonNull(each.parameterName()), each));
        } else if (mayBeBody
                && (!TypeFit.isScalar(type) || "body".equals(name) || (name != null && takesScalarBody()))) {
            slots.body(argument, route.contentType());
        } else if (name != null) {
            slots.parameter(name, argument);
        } else {
            lacksNames();
        }
    }

    private void lacksNames() {
        namesMissing = true;
        slots.mayFill(parameter -> true);
        slots.fit.mismatch(
                "the names of its arguments are not in the class file; compile with -parameters, or give each a @Param");
    }

    /** Whether every component is a parameter, and not every one a member of the body. */
    private boolean holdParameters(List<Argument> components) {
        List<String> names = components.stream()
                .map(each -> requireNonNull(each.parameterName()))
                .toList();
        Set<String> members = plan.body().contents().get(0).schema().memberNames();
        return names.stream().noneMatch(name -> plan.parametersSpelled(name).isEmpty())
                && names.stream()
                        .anyMatch(name -> Names.spellings(name, members).isEmpty());
    }

    /** As {@code user} is in {@code update(@Param("user") String id, User user)}. */
    private boolean isScalar(String parameter) {
        return plan.parametersSpelled(parameter).get(0).schema().types().stream()
                .anyMatch(each -> !each.equals("object"));
    }

    private boolean takesScalarBody() {
        Set<String> types = plan.body().contents().get(0).schema().types();
        return !types.isEmpty() && !types.contains("object") && !types.contains("array");
    }
}
