package dev.openapiclient.typed;

import dev.openapiclient.Call;
import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.request.Requests;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.support.Names;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.Nullness;
import org.springframework.http.MediaType;
import org.springframework.util.ReflectionUtils;
import tools.jackson.databind.JavaType;

/** Which argument of a method gives which input of its operation. */
final class BoundArguments {
    private final Plan plan;
    private final TypeFit fit;
    private final List<Source> sources = new ArrayList<>();
    private int body = -1;
    private @Nullable MediaType contentType;
    private boolean namesMissing;

    /**
     * Where a parameter's value comes from.
     *
     * @param component the accessor, if the argument is a record of parameters
     * @param optional whether its declaration says that it may be absent
     */
    private record Source(
            Parameter parameter,
            String name,
            int argument,
            @Nullable Method component,
            boolean optional) {}

    BoundArguments(Class<?> owner, Method method, Plan plan, TypeFit fit) {
        this.plan = plan;
        this.fit = fit;
        boolean bodyMarked =
                Arrays.stream(method.getParameters()).anyMatch(each -> each.isAnnotationPresent(Body.class));
        for (int i = 0; i < method.getParameterCount(); i++) {
            java.lang.reflect.Parameter argument = method.getParameters()[i];
            bind(
                    i,
                    argument,
                    fit.mapper
                            .jackson()
                            .constructType(GenericTypeResolver.resolveType(argument.getParameterizedType(), owner)),
                    bodyMarked);
        }
        if (plan.body().required() && body < 0 && !namesMissing) {
            fit.mismatch("the operation needs a body, and no argument gives one");
        }
    }

    Call apply(Call start, @Nullable Object[] values) {
        Call call = start;
        for (Source source : sources) {
            Object given = values[source.argument()];
            Object value = given == null || source.component() == null
                    ? given
                    : ReflectionUtils.invokeMethod(source.component(), given);
            boolean absent = value == null || (value instanceof Optional<?> optional && optional.isEmpty());
            call = absent ? call : call.param(source.name(), value);
        }
        call = contentType == null ? call : call.contentType(contentType);
        return body < 0 ? call : call.body(values[body]);
    }

    /** The required parameters that neither an argument nor a setting is sure to give. */
    List<String> unsupplied(Settings settings) {
        return plan.parameters().stream()
                .filter(parameter ->
                        parameter.required() && !namesMissing && !Requests.isSupplied(plan, parameter, settings))
                .flatMap(parameter -> {
                    Source source = sources.stream()
                            .filter(each -> each.parameter().index() == parameter.index())
                            .findFirst()
                            .orElse(null);
                    return source != null && !source.optional()
                            ? Stream.empty()
                            : Stream.of("the parameter '" + plan.nameOf(parameter) + "' is required, and "
                                    + (source == null
                                            ? "no argument or default supplies it"
                                            : "its argument is optional"));
                })
                .toList();
    }

    private void bind(int index, java.lang.reflect.Parameter argument, JavaType type, boolean bodyMarked) {
        Param named = argument.getAnnotation(Param.class);
        Body marked = argument.getAnnotation(Body.class);
        boolean optional = Nullness.forParameter(argument) == Nullness.NULLABLE || argument.getType() == Optional.class;
        boolean mayBeBody = !bodyMarked && body < 0 && !plan.body().contents().isEmpty();
        if (marked != null) {
            bindBody(index, type, marked.contentType());
        } else if (named != null
                || (argument.isNamePresent()
                        && !plan.parametersSpelled(argument.getName()).isEmpty()
                        && !(mayBeBody && isObjectForScalar(type, argument.getName())))) {
            bindParameter(named != null ? named.value() : argument.getName(), type, index, null, optional);
        } else if (type.isRecordType() && (!mayBeBody || holdsParameters(type))) {
            for (RecordComponent component : type.getRawClass().getRecordComponents()) {
                ReflectionUtils.makeAccessible(component.getAccessor());
                boolean nullable = optional
                        || Nullness.forMethodReturnType(component.getAccessor()) == Nullness.NULLABLE
                        || component.getType() == Optional.class;
                bindParameter(
                        nameOf(component),
                        fit.mapper.jackson().constructType(component.getGenericType()),
                        index,
                        component.getAccessor(),
                        nullable);
            }
        } else if (mayBeBody
                && (!TypeFit.isScalar(type)
                        || argument.getName().equals("body")
                        || (argument.isNamePresent() && takesScalarBody()))) {
            bindBody(index, type, "");
        } else if (argument.isNamePresent()) {
            bindParameter(argument.getName(), type, index, null, optional);
        } else {
            namesMissing = true;
            fit.mismatch(
                    "the names of its arguments are not in the class file; compile with -parameters, or give each a @Param");
        }
    }

    private void bindParameter(String name, JavaType type, int index, @Nullable Method component, boolean optional) {
        List<Parameter> found = plan.parametersSpelled(name);
        if (found.size() != 1) {
            fit.mismatch(
                    found.isEmpty()
                            ? "no parameter '" + name + "'. "
                                    + Names.suggest(
                                            name,
                                            plan.parameters().stream()
                                                    .map(plan::nameOf)
                                                    .toList())
                            : "'" + name + "' fits several parameters: "
                                    + found.stream().map(Parameter::key).toList());
            return;
        }
        Parameter parameter = found.get(0);
        if (sources.stream().anyMatch(each -> each.parameter().index() == parameter.index())) {
            fit.mismatch("two arguments give the parameter '" + parameter.name() + "'");
        }
        sources.add(new Source(parameter, plan.nameOf(parameter), index, component, optional));
        Schema schema = parameter.schema();
        fit.input(
                type,
                schema.is("array") && TypeFit.isScalar(type) ? schema.items() : schema,
                "the parameter '" + parameter.name() + "'");
    }

    private void bindBody(int index, JavaType type, String wanted) {
        List<Content> contents = plan.body().contents();
        contentType = MediaTypes.parse(wanted);
        Content content = contentType != null
                ? Content.covering(contents, contentType)
                : contents.isEmpty() || !wanted.isEmpty() ? null : contents.get(0);
        if (content == null || body >= 0) {
            fit.mismatch(
                    body >= 0
                            ? "two arguments are the body"
                            : "the operation takes no " + (wanted.isEmpty() ? "" : wanted + " ") + "body");
        } else if (!type.hasRawClass(String.class)) {
            fit.input(type, content.schema(), "the body");
        }
        body = index;
    }

    /** Whether every component is a parameter, and not every one a member of the body. */
    private boolean holdsParameters(JavaType record) {
        List<String> names = Arrays.stream(record.getRawClass().getRecordComponents())
                .map(BoundArguments::nameOf)
                .toList();
        Set<String> members = plan.body().contents().get(0).schema().memberNames();
        return names.stream().noneMatch(name -> plan.parametersSpelled(name).isEmpty())
                && names.stream()
                        .anyMatch(name -> Names.spellings(name, members).isEmpty());
    }

    /** As in {@code update(@Param("user") String id, User user)}. */
    private boolean isObjectForScalar(JavaType type, String name) {
        return type.isRecordType()
                && plan.parametersSpelled(name).get(0).schema().types().stream()
                        .anyMatch(each -> !each.equals("object"));
    }

    private boolean takesScalarBody() {
        Set<String> types = plan.body().contents().get(0).schema().types();
        return !types.isEmpty() && !types.contains("object") && !types.contains("array");
    }

    private static String nameOf(RecordComponent component) {
        Param named = component.getAnnotation(Param.class);
        return named != null ? named.value() : component.getName();
    }
}
