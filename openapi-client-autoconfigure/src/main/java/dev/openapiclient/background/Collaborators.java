package dev.openapiclient.background;

import dev.openapiclient.OpenApiClients;
import dev.openapiclient.support.Internal;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The beans that background calls name. They are looked up when they are needed, since they may submit calls too.
 *
 * @param clients the clients
 * @param handlers a handler by its name
 * @param resolver the resolver of credentials
 * @param listener hears of each attempt, and whether it was {@code finished}, {@code retried} or {@code failed}
 */
@Internal
public record Collaborators(
        OpenApiClients clients,
        Function<String, Optional<BackgroundHandler>> handlers,
        Supplier<Optional<CredentialsResolver>> resolver,
        BiConsumer<Attempt, String> listener) {}
