package dev.openapiclient.actuate;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.support.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the endpoint needs to know of how the clients were configured. */
@Internal
public interface ClientEnvironments {
    @Nullable
    String active(String client);

    List<String> declared(String client);

    /** The client as it would be in a declared environment, for previews only. */
    OpenApiClient in(String client, String environment);

    List<NamedPreview> previews(String client);

    /** What the client runs with, sorted and masked. */
    List<EffectiveSetting> settings(String client);
}
