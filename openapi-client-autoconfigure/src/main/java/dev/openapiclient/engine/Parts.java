package dev.openapiclient.engine;

import dev.openapiclient.exchange.Hooks;
import dev.openapiclient.support.Internal;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ResourceLoader;
import org.springframework.web.reactive.function.client.WebClient;
import tools.jackson.databind.json.JsonMapper;

/**
 * What an engine is made of, beside its settings.
 *
 * @param name what errors, logs and metrics call the client
 * @param webClient the builder to start from; null for a plain one
 * @param mapper the mapper for the application's own types
 * @param models the class that each named model is read as
 * @param resources finds documents; null for Spring's default
 * @param hooks what the auto-configuration and the test kit give the exchange
 */
@Internal
public record Parts(
        String name,
        WebClient.@Nullable Builder webClient,
        JsonMapper mapper,
        Map<String, Class<?>> models,
        @Nullable ResourceLoader resources,
        Hooks hooks) {
    static final Parts USUAL = new Parts("default", null, JsonMapper.shared(), Map.of(), null, Hooks.NONE);

    public Parts withName(String other) {
        return new Parts(other, webClient, mapper, models, resources, hooks);
    }

    public Parts withWebClient(WebClient.Builder other) {
        return new Parts(name, other, mapper, models, resources, hooks);
    }

    public Parts withMapper(JsonMapper other) {
        return new Parts(name, webClient, other, models, resources, hooks);
    }

    public Parts withModel(String model, Class<?> type) {
        Map<String, Class<?>> more = new HashMap<>(models);
        more.put(model, type);
        return new Parts(name, webClient, mapper, Map.copyOf(more), resources, hooks);
    }

    public Parts withResources(ResourceLoader other) {
        return new Parts(name, webClient, mapper, models, other, hooks);
    }

    public Parts withHooks(Hooks other) {
        return new Parts(name, webClient, mapper, models, resources, other);
    }
}
