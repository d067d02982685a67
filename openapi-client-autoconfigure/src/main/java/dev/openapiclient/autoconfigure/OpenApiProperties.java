package dev.openapiclient.autoconfigure;

import dev.openapiclient.support.Internal;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.NestedConfigurationProperty;

/**
 * The keys under {@code openapi}, for IDEs. It is no bean: Boot's binder drops characters from the keys of maps, so
 * {@code PropertyTree} reads the properties by these records itself.
 *
 * @param environment Environment to use. If unset, the last active profile that names one.
 * @param defaults Settings for every client. A client's own value wins, and maps merge.
 * @param clients Clients by name. Each becomes a bean of that name.
 */
@Internal
@ConfigurationProperties("openapi")
public record OpenApiProperties(
        @Nullable String environment,
        @NestedConfigurationProperty @Nullable ClientProperties defaults,
        @Nullable Map<String, ClientProperties> clients) {}
