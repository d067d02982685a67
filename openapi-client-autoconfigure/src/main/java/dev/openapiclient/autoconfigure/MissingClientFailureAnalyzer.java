package dev.openapiclient.autoconfigure;

import dev.openapiclient.OpenApiClient;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.NoUniqueBeanDefinitionException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;

/** Says what to write when an {@link OpenApiClient} is injected and there is none, or more than one. */
@Order(Ordered.HIGHEST_PRECEDENCE)
final class MissingClientFailureAnalyzer extends AbstractFailureAnalyzer<NoSuchBeanDefinitionException> {
    private final @Nullable Environment environment;

    MissingClientFailureAnalyzer(@Nullable Environment environment) {
        this.environment = environment;
    }

    @Override
    protected @Nullable FailureAnalysis analyze(Throwable root, NoSuchBeanDefinitionException missing) {
        if (missing.getBeanType() != OpenApiClient.class) {
            return null;
        }
        String where = root == missing ? "" : "\n\n    " + root.getMessage();
        if (missing instanceof NoUniqueBeanDefinitionException several) {
            return new FailureAnalysis(
                    "There are several OpenAPI clients, and nothing says which one to inject." + where,
                    "Name the field or parameter after its client, or add one of "
                            + Objects.requireNonNullElse(several.getBeanNamesFound(), List.<String>of()).stream()
                                    .map(bean -> "@Qualifier(\"" + ClientsRegistrar.clientName(bean) + "\")")
                                    .collect(Collectors.joining(", "))
                            + ".",
                    missing);
        }
        List<String> slips =
                environment instanceof ConfigurableEnvironment all ? Mistakes.outsideClients(all) : List.of();
        return new FailureAnalysis(
                "An OpenApiClient is injected, and there is no such client." + where,
                slips.isEmpty()
                        ? "Declare it with openapi.clients.NAME.spec, the location of its document."
                        : String.join("\n", slips),
                missing);
    }
}
