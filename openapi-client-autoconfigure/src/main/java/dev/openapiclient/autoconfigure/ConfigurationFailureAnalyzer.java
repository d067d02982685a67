package dev.openapiclient.autoconfigure;

import dev.openapiclient.error.ConfigurationException;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Reports a client that cannot be built by its property, the cause and the remedy. */
final class ConfigurationFailureAnalyzer extends AbstractFailureAnalyzer<ConfigurationException> {
    @Override
    protected FailureAnalysis analyze(Throwable root, ConfigurationException failure) {
        String description =
                (failure.client() == null ? "The OpenAPI clients" : "The OpenAPI client '" + failure.client() + "'")
                        + " cannot be set up.\n\n"
                        + (failure.setting().isEmpty() ? "" : "    Property: " + failure.setting() + "\n")
                        + "    Cause: " + failure.problem().strip()
                        + Arrays.stream(failure.getSuppressed())
                                .map(earlier -> "\n    Before that: " + earlier.getMessage())
                                .collect(Collectors.joining());
        return new FailureAnalysis(description, failure.remedy(), failure);
    }
}
