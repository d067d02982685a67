package dev.openapiclient.typed;

import dev.openapiclient.Call;
import dev.openapiclient.operation.Location;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.support.Names;
import dev.openapiclient.typed.Signature.Argument;
import java.lang.annotation.Annotation;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.format.annotation.DateTimeFormat;
import org.springframework.format.annotation.NumberFormat;
import org.springframework.format.support.DefaultFormattingConversionService;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.web.bind.annotation.CookieValue;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.annotation.ValueConstants;
import org.springframework.web.util.UriBuilderFactory;

/** Binds the arguments that have one of Spring's annotations, and the constants of {@code @HttpExchange}. */
final class SpringArguments {
    /** These would let a call choose another operation than the one that was checked. */
    private static final Set<Class<?>> REROUTING = Set.of(URI.class, UriBuilderFactory.class, HttpMethod.class);

    private final Slots slots;
    private final Plan plan;
    private final Route route;
    private final Runnable lacksNames;
    private final FormFields form;

    SpringArguments(Slots slots, Route route, Runnable lacksNames) {
        this.slots = slots;
        this.plan = slots.plan;
        this.route = route;
        this.lacksNames = lacksNames;
        this.form = new FormFields(slots, route.contentType());
    }

    /** Gives the arguments that are left. */
    List<Argument> bind(List<Argument> arguments) {
        bindConstants();
        List<Argument> left = new ArrayList<>();
        for (Argument argument : arguments) {
            if (argument.annotation(Param.class) != null
                    || argument.annotation(Body.class) != null
                    || !bind(argument)) {
                left.add(argument);
            }
        }
        form.finish();
        return left;
    }

    private void bindConstants() {
        route.headers().forEach((name, values) -> {
            Object value = values.size() == 1 ? values.get(0) : values;
            named(Location.HEADER, name, constant(value), false);
        });
        route.query().stream()
                .filter(pair -> !pair.getValue().matches("\\{[^{}]*}")
                        && !plan.path().hasQueryPair(pair.getKey() + "=" + pair.getValue())
                        && !plan.path().hasQueryPair(pair.getKey()))
                .forEach(pair -> {
                    if (pair.getValue().contains("{")) {
                        slots.fit.mismatch("the query value '" + pair.getKey()
                                + "' is partly a variable; give it whole, with @RequestParam");
                    }
                    named(Location.QUERY, pair.getKey(), constant(pair.getValue()), false);
                });
        if (!route.version().isEmpty()) {
            slots.fit.mismatch("'version' of @HttpExchange is not read; give the version as the parameter that the"
                    + " document has for it, or under 'headers' or 'query'");
        }
    }

    private boolean bind(Argument argument) {
        PathVariable variable = argument.annotation(PathVariable.class);
        RequestParam param = argument.annotation(RequestParam.class);
        RequestHeader header = argument.annotation(RequestHeader.class);
        CookieValue cookie = argument.annotation(CookieValue.class);
        RequestPart part = argument.annotation(RequestPart.class);
        Class<?> raw = slots.typeOf(argument).getRawClass();
        if (variable != null) {
            bind(Location.PATH, variable.name(), ValueConstants.DEFAULT_NONE, variable.required(), argument);
        } else if (param != null) {
            bind(Location.QUERY, param.name(), param.defaultValue(), param.required(), argument);
        } else if (header != null) {
            bind(Location.HEADER, header.name(), header.defaultValue(), header.required(), argument);
        } else if (cookie != null) {
            bind(Location.COOKIE, cookie.name(), cookie.defaultValue(), cookie.required(), argument);
        } else if (argument.annotation(RequestBody.class) != null) {
            slots.body(argument, route.contentType());
        } else if (part != null || FormFields.isFile(raw)) {
            String name = part == null || part.name().isEmpty() ? argument.name() : part.name();
            if (name == null) {
                lacksNames.run();
            } else {
                form.add(name, argument, true);
            }
        } else if (argument.annotation(RequestAttribute.class) != null
                || (route.isDeclared() && REROUTING.contains(raw))) {
            slots.fit.mismatch(
                    (REROUTING.contains(raw) ? "an argument of type " + raw.getSimpleName() : "@RequestAttribute")
                            + " is not supported; the document and the client's settings say where a call goes");
        } else {
            return false;
        }
        return true;
    }

    private void bind(Location in, String given, String fallback, boolean required, Argument declared) {
        Class<?> raw = slots.typeOf(declared).getRawClass();
        String name = given.isEmpty() ? declared.name() : given;
        if (given.isEmpty() && (Map.class.isAssignableFrom(raw) || raw == HttpHeaders.class)) {
            bindMap(in, declared);
            return;
        }
        if (name == null) {
            lacksNames.run();
            return;
        }
        Argument argument = withFallback(formatted(declared), fallback, required);
        if (in == Location.PATH) {
            Optional<String> inQuery = route.query().stream()
                    .filter(pair -> pair.getValue().equals("{" + name + "}"))
                    .map(Map.Entry::getKey)
                    .findFirst();
            named(
                    inQuery.isPresent() ? Location.QUERY : in,
                    inQuery.orElseGet(() -> route.pathVariable(name, plan)),
                    argument,
                    true);
        } else if (in == Location.QUERY && form.takes(name, declared(in, name) != null)) {
            form.add(name, argument, false);
        } else {
            named(in, name, argument, true);
        }
    }

    /** @param typed false for a constant of an annotation */
    private void named(Location in, String name, Argument argument, boolean typed) {
        Parameter parameter = declared(in, name);
        if (parameter != null) {
            // Spring sends any argument as text, so its users often give a number as a String. Each call is checked.
            slots.parameter(parameter, argument, typed && argument.type() != String.class);
            return;
        }
        List<String> known = plan.parameters().stream()
                .filter(each -> each.in() == in)
                .map(Parameter::name)
                .toList();
        boolean expected = isCredential(in, name)
                || (in == Location.HEADER && name.matches("(?i)accept|content-type|authorization"));
        boolean besides = in == Location.HEADER && known.stream().noneMatch(each -> Names.isSlipOf(name, each));
        if (!expected && !besides) {
            slots.fit.mismatch("no " + in + " parameter '" + name + "'. " + Names.suggest(name, known));
            return;
        }
        if (!expected) {
            slots.warning.accept("the header '" + name + "' is sent, though the operation does not declare it");
        }
        if (typed) {
            slots.add((call, values) ->
                    undeclared(call, in, name, argument.value().apply(values)));
        } else {
            slots.addConstant(
                    call -> undeclared(call, in, name, argument.value().apply(new Object[0])));
        }
    }

    /** Each entry is a value of its own. The names are checked at the call. */
    private void bindMap(Location in, Argument argument) {
        if (in == Location.QUERY && form.takesMap()) {
            form.addAll(argument);
            return;
        }
        slots.mayFill(parameter -> parameter.in() == in);
        slots.add((start, values) -> {
            Object given = argument.value().apply(values);
            Call call = start;
            for (Map.Entry<String, Object> entry : FormFields.entries(given).entrySet()) {
                String name = in == Location.PATH ? route.pathVariable(entry.getKey(), plan) : entry.getKey();
                Parameter parameter = declared(in, name);
                call = parameter == null && (in == Location.HEADER || isCredential(in, name))
                        ? undeclared(call, in, name, entry.getValue())
                        : call.param(parameter == null ? in + "." + name : parameter.key(), entry.getValue());
            }
            return call;
        });
    }

    private @Nullable Parameter declared(Location in, String name) {
        List<Parameter> found = plan.parametersSpelled(name).stream()
                // A variable in the query of a path's key counts as one of the path.
                .filter(each ->
                        each.in() == in || (in == Location.QUERY && each.in() == Location.PATH && !each.segment()))
                .toList();
        return found.size() == 1 ? found.get(0) : null;
    }

    private boolean isCredential(Location in, String name) {
        return plan.catalog().securitySchemes().values().stream()
                        .anyMatch(scheme ->
                                scheme.in() == in && scheme.parameter().equalsIgnoreCase(name))
                && in != Location.COOKIE;
    }

    private static Call undeclared(Call call, Location in, String name, @Nullable Object given) {
        if (Slots.isAbsent(given)) {
            return call;
        }
        Object value = given instanceof Optional<?> present ? present.orElseThrow() : given;
        return in == Location.HEADER ? call.header(name, value) : call.query(name, value);
    }

    /** The argument as text, if it says how it is to be written. */
    private static Argument formatted(Argument argument) {
        if (argument.annotation(DateTimeFormat.class) == null && argument.annotation(NumberFormat.class) == null) {
            return argument;
        }
        ConversionService formats = new DefaultFormattingConversionService();
        Annotation[] annotations = argument.declaration().getAnnotations();
        Function<Object, @Nullable Object> text = value -> formats.convert(
                value,
                new TypeDescriptor(ResolvableType.forClass(value.getClass()), null, annotations),
                TypeDescriptor.valueOf(String.class));
        return new Argument(
                argument.name(), String.class, argument.declaration(), argument.optional(), argument.then(given -> {
                    Object value = given instanceof Optional<?> present ? present.orElse(null) : given;
                    Object all = value instanceof Object[] array ? Arrays.asList(array) : value;
                    return all instanceof Collection<?> several
                            ? several.stream().map(text).toList()
                            : all == null ? null : text.apply(all);
                }));
    }

    private Argument withFallback(Argument argument, String fallback, boolean required) {
        if (fallback.equals(ValueConstants.DEFAULT_NONE)) {
            boolean primitive = argument.type() instanceof Class<?> type && type.isPrimitive();
            return new Argument(
                    argument.name(),
                    argument.type(),
                    argument.declaration(),
                    argument.optional() || (!required && !primitive),
                    argument.value());
        }
        String text = route.placeholders.apply(fallback);
        return new Argument(argument.name(), argument.type(), argument.declaration(), false, values -> {
            Object value = argument.value().apply(values);
            return Slots.isAbsent(value) ? text : value;
        });
    }

    private static Argument constant(Object value) {
        return new Argument(null, Object.class, Object.class, false, values -> value);
    }
}
