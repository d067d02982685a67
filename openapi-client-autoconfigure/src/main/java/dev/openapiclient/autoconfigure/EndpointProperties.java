package dev.openapiclient.autoconfigure;

import dev.openapiclient.support.Internal;
import java.util.Set;
import org.springframework.boot.actuate.endpoint.Show;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The keys of the actuator endpoint.
 *
 * @param showValues When previews show secrets unmasked.
 * @param roles Roles that count as authorized for that. If empty, every authenticated user does.
 */
@Internal
@ConfigurationProperties("management.endpoint.openapiclients")
public record EndpointProperties(
        @DefaultValue("never") Show showValues,
        @DefaultValue Set<String> roles) {}
