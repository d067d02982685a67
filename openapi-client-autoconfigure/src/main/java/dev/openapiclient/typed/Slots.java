package dev.openapiclient.typed;

import dev.openapiclient.Call;
import dev.openapiclient.Scope;
import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.request.Requests;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.support.Names;
import dev.openapiclient.typed.Signature.Argument;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import tools.jackson.databind.JavaType;

/** The inputs of an operation, and what of a method fills each. It is changed only while the method is bound. */
final class Slots {
    final Plan plan;
    final TypeFit fit;
    final Consumer<String> warning;

    private final List<BiFunction<Call, @Nullable Object[], Call>> steps = new ArrayList<>();
    private final List<UnaryOperator<Call>> constants = new ArrayList<>();
    /** By the index of a parameter, whether what fills it may be absent. */
    private final Map<Integer, Boolean> filled = new HashMap<>();

    private Predicate<Parameter> unknowable = parameter -> false;
    private boolean hasBody;

    Slots(Plan plan, TypeFit fit, Consumer<String> warning) {
        this.plan = plan;
        this.fit = fit;
        this.warning = warning;
    }

    static boolean isAbsent(@Nullable Object value) {
        return value == null || (value instanceof Optional<?> optional && optional.isEmpty());
    }

    /** The call with what is the same each time. */
    Call start(Scope scope) {
        Call call = scope.operation(plan.id());
        for (UnaryOperator<Call> constant : constants) {
            call = constant.apply(call);
        }
        return call;
    }

    Call apply(Call start, @Nullable Object[] values) {
        Call call = start;
        for (BiFunction<Call, @Nullable Object[], Call> step : steps) {
            call = step.apply(call, values);
        }
        return call;
    }

    /** The required parameters that neither an argument nor a setting is sure to give. */
    List<String> unsupplied(Settings settings) {
        return plan.parameters().stream()
                .filter(parameter -> parameter.required()
                        && filled.getOrDefault(parameter.index(), true)
                        && !unknowable.test(parameter)
                        && !Requests.isSupplied(plan, parameter, settings))
                .map(parameter -> "the parameter '" + plan.nameOf(parameter) + "' is required, and "
                        + (isFilled(parameter) ? "its argument is optional" : "no argument or default supplies it"))
                .toList();
    }

    JavaType typeOf(Argument argument) {
        return fit.mapper.jackson().constructType(argument.type());
    }

    boolean hasBody() {
        return hasBody;
    }

    boolean isFilled(Parameter parameter) {
        return filled.containsKey(parameter.index());
    }

    /** Says that only a call can show whether these parameters are given. */
    void mayFill(Predicate<Parameter> some) {
        unknowable = unknowable.or(some);
    }

    void add(BiFunction<Call, @Nullable Object[], Call> step) {
        steps.add(step);
    }

    void addConstant(UnaryOperator<Call> step) {
        constants.add(step);
    }

    void parameter(String name, Argument argument) {
        List<Parameter> found = plan.parametersSpelled(name);
        if (found.size() == 1) {
            parameter(found.get(0), argument, true);
        } else if (found.isEmpty()) {
            fit.mismatch("no parameter '" + name + "'. "
                    + Names.suggest(
                            name, plan.parameters().stream().map(plan::nameOf).toList()));
        } else {
            fit.mismatch("'" + name + "' fits several parameters: "
                    + found.stream().map(Parameter::key).toList());
        }
    }

    /** @param typed whether the argument's type is held to the schema, which text from an annotation is not */
    void parameter(Parameter parameter, Argument argument, boolean typed) {
        if (filled.put(parameter.index(), argument.optional()) != null) {
            fit.mismatch("two arguments give the parameter '" + parameter.name() + "'");
        }
        String name = plan.nameOf(parameter);
        add((call, values) -> {
            Object value = argument.value().apply(values);
            return isAbsent(value) ? call : call.param(name, value);
        });
        if (typed) {
            input(argument, parameter.schema(), "the parameter '" + parameter.name() + "'");
        }
    }

    /** Holds an argument to a schema. One value may stand for a list of one. */
    void input(Argument argument, Schema schema, String place) {
        JavaType type = typeOf(argument);
        fit.input(type, schema.is("array") && TypeFit.isScalar(type) ? schema.items() : schema, place);
    }

    /**
     * @param wanted its media type; empty for the preferred one
     * @return what the document says of it; null if that is a mismatch
     */
    @Nullable
    Content body(Argument argument, String wanted) {
        List<Content> contents = plan.body().contents();
        MediaType contentType = MediaTypes.parse(wanted);
        Content content = contentType != null
                ? Content.covering(contents, contentType)
                : contents.isEmpty() || !wanted.isEmpty() ? null : contents.get(0);
        if (content == null || hasBody) {
            fit.mismatch(
                    hasBody
                            ? "two arguments are the body"
                            : "the operation takes no " + (wanted.isEmpty() ? "" : wanted + " ") + "body");
        } else if (argument.type() != String.class) {
            fit.body(typeOf(argument), content, plan);
        }
        hasBody = true;
        add((call, values) -> (contentType == null ? call : call.contentType(contentType))
                .body(argument.value().apply(values)));
        return content;
    }
}
