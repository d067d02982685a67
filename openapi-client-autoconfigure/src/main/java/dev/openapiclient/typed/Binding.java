package dev.openapiclient.typed;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.Scope;
import dev.openapiclient.document.DocumentFlaw;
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
import java.util.stream.Collectors;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** An interface matched with one version of a document, and all that does not fit. */
final class Binding {
    private static final Log LOG = LogFactory.getLog(TypedClients.class);

    private final Class<?> type;
    private final Map<Method, BoundMethod> methods = new HashMap<>();
    private final List<String> mismatches = new ArrayList<>();

    private Binding(Class<?> type, Scope scope, Catalog catalog) {
        this.type = type;
        String client = scope.core().client().name();
        Arrays.stream(type.getMethods())
                .filter(method -> Modifier.isAbstract(method.getModifiers()) && !ReflectionUtils.isObjectMethod(method))
                .sorted(Comparator.comparing(Method::toString))
                .forEach(method -> {
                    Consumer<String> mismatch = problem -> mismatches.add(method.getName() + ": " + problem);
                    Consumer<String> warning = problem -> LOG.warn("Client '" + client + "', " + type.getSimpleName()
                            + "." + method.getName() + ": " + problem + ".");
                    Plan plan = plan(method, catalog, mismatch);
                    if (plan != null) {
                        if (plan.info().deprecated()) {
                            warning.accept("the operation '" + plan.id() + "' is deprecated");
                        }
                        methods.put(
                                method,
                                new BoundMethod(
                                        type,
                                        method,
                                        plan,
                                        scope.core().settings(plan),
                                        new TypeFit(scope.core().client().mapper(), mismatch, warning)));
                    }
                });
    }

    static Binding of(Class<?> type, Scope scope, Catalog catalog) {
        return catalog.derived(type, () -> new Binding(type, scope, catalog));
    }

    BoundMethod method(Method method) {
        return requireNonNull(methods.get(method), method.getName());
    }

    /** Adds what depends on the scope, whose defaults may supply a parameter, and fails if anything does not fit. */
    void check(Scope scope) {
        List<String> all = new ArrayList<>(mismatches);
        methods.forEach((method, bound) -> {
            if (!scope.core().contains(bound.plan.info())) {
                all.add(method.getName() + ": the operation lies outside the scope '" + scope + "'");
            }
            bound.arguments
                    .unsupplied(scope.core().settings(bound.plan))
                    .forEach(problem -> all.add(method.getName() + ": " + problem));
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

    private static @Nullable Plan plan(Method method, Catalog catalog, Consumer<String> mismatch) {
        Operation named = method.getAnnotation(Operation.class);
        boolean explicit = named != null && !named.value().isEmpty();
        List<OperationInfo> found = explicit ? List.of() : catalog.spelled(method.getName());
        try {
            if (found.size() > 1) {
                mismatch.accept("the name fits several operations: "
                        + found.stream().map(OperationInfo::id).toList());
                return null;
            }
            return catalog.plan(
                    named != null && explicit
                            ? named.value()
                            : found.isEmpty() ? method.getName() : found.get(0).id());
        } catch (UnknownOperationException | DocumentFlaw unusable) {
            mismatch.accept(unusable.getMessage());
            return null;
        }
    }
}
