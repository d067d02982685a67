package dev.openapiclient.typed;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.Scope;
import dev.openapiclient.document.DocumentFlaw;
import dev.openapiclient.engine.ClientCore;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.UnknownOperationException;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.operation.Plan;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.util.ReflectionUtils;

/** An interface matched with one version of a document, and all that does not fit. */
final class Binding {
    private static final Log LOG = LogFactory.getLog(TypedClients.class);

    private final Class<?> type;
    private final Map<Method, BoundMethod> methods = new HashMap<>();
    private final List<String> mismatches = new ArrayList<>();

    private Binding(Class<?> type, Scope scope, Catalog catalog, UnaryOperator<String> placeholders) {
        this.type = type;
        Arrays.stream(type.getMethods())
                .filter(method -> Modifier.isAbstract(method.getModifiers())
                        && !ReflectionUtils.isObjectMethod(method)
                        && MethodBodies.ofKotlin(method) == null)
                .sorted(Comparator.comparing(Method::toString))
                .forEach(method -> bind(Signature.of(type, method), scope, catalog, placeholders));
    }

    static Binding of(Class<?> type, Scope scope, Catalog catalog, UnaryOperator<String> placeholders) {
        return catalog.derived(type, () -> new Binding(type, scope, catalog, placeholders));
    }

    BoundMethod method(Method method) {
        return requireNonNull(methods.get(method), method.getName());
    }

    /** Adds what depends on the scope, whose defaults may supply a parameter, and fails if anything does not fit. */
    void check(Scope scope) {
        List<String> all = new ArrayList<>(mismatches);
        methods.values().forEach(bound -> {
            if (!scope.core().contains(bound.plan.info())) {
                all.add(bound.name + ": the operation lies outside the scope '" + scope + "'");
            }
            bound.arguments
                    .unsupplied(scope.core().settings(bound.plan))
                    .forEach(problem -> all.add(bound.name + ": " + problem));
        });
        if (!all.isEmpty()) {
            throw new ConfigurationException(
                            "",
                            type.getName() + " does not fit the document:"
                                    + all.stream()
                                            .distinct()
                                            .sorted()
                                            .map(each -> "\n  - " + each)
                                            .collect(Collectors.joining())
                                    + "\n",
                            "Change the interface, or settle names with @Operation, @Param and @Body. If the document is wrong, mend it with 'overlays'.")
                    .in(scope.core().client().name(), null);
        }
    }

    private void bind(Signature signature, Scope scope, Catalog catalog, UnaryOperator<String> placeholders) {
        ClientCore client = scope.core().client();
        Consumer<String> mismatch = problem -> mismatches.add(signature.name() + ": " + problem);
        Consumer<String> warning = problem -> LOG.warn("Client '" + client.name() + "', " + type.getSimpleName() + "."
                + signature.name() + ": " + problem + ".");
        if (!signature.problems().isEmpty()) {
            signature.problems().forEach(mismatch);
            return;
        }
        KotlinSupport.advice(signature, client.mapper()).ifPresent(warning);
        Route route = Route.of(type, signature.method(), placeholders);
        Plan plan;
        try {
            plan = catalog.plan(operation(signature, route, scope, catalog));
        } catch (UnknownOperationException | DocumentFlaw unusable) {
            mismatch.accept(unusable.getMessage());
            return;
        }
        if (plan.info().deprecated()) {
            warning.accept("the operation '" + plan.id() + "' is deprecated");
        }
        TypeFit fit = new TypeFit(client.mapper().with(scope.core().settings(plan)), mismatch, warning);
        Slots slots = new Slots(plan, fit, warning);
        new BoundArguments(slots, route).bind(signature);
        methods.put(
                signature.method(),
                new BoundMethod(
                        signature,
                        plan,
                        slots,
                        new BoundResult(signature, plan, scope.core().settings(plan), fit, warning)));
    }

    private static String operation(Signature signature, Route route, Scope scope, Catalog catalog) {
        Operation named = signature.method().getAnnotation(Operation.class);
        if (named != null && !named.value().isEmpty()) {
            return named.value();
        }
        if (route.isDeclared()) {
            return route.operation(catalog, scope);
        }
        List<OperationInfo> found = catalog.spelled(signature.name());
        if (found.size() > 1) {
            throw new UnknownOperationException("the name fits several operations: "
                    + found.stream().map(OperationInfo::id).toList());
        }
        return found.isEmpty() ? signature.name() : found.get(0).id();
    }
}
