package dev.openapiclient;

import dev.openapiclient.error.OpenApiClientException;
import java.util.List;

/** The bean that lists an application's clients: those of {@code openapi.clients}, and its own client beans. */
public interface OpenApiClients {
    List<String> names();

    /** @throws OpenApiClientException if there is no client of that name */
    OpenApiClient get(String name);
}
