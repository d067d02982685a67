package dev.openapiclient;

import java.util.function.Consumer;

/** A bean that adjusts clients after their properties are applied, and so overrides those. */
@FunctionalInterface
public interface OpenApiClientCustomizer {
    /** Called for each client, with its name. */
    void customize(String name, OpenApiClient.Builder builder);

    /** A customizer for one client. */
    static OpenApiClientCustomizer forClient(String client, Consumer<OpenApiClient.Builder> customizer) {
        return (name, builder) -> {
            if (name.equals(client)) {
                customizer.accept(builder);
            }
        };
    }
}
