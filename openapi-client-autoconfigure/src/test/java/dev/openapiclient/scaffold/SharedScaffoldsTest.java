package dev.openapiclient.scaffold;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.testing.Programs;
import dev.openapiclient.testing.WithServer;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("external")
class SharedScaffoldsTest extends WithServer {
    @Test
    void theTypesForPublicDocumentsLoseNothing() throws Exception {
        RoundTrips trips = new RoundTrips();
        for (String folder : new String[] {"examples", "discovery", "openai", "alertmanager"}) {
            for (Path document : RoundTrips.documents(Programs.shared("documents/" + folder))) {
                trips.run(document, 1);
            }
        }
        assertThat(trips.losses).isEmpty();
        assertThat(trips.responses).isGreaterThan(30);
        assertThat(trips.bodies).isGreaterThan(30);
    }

    @Test
    void theSourceIsTheSameOnEveryRun() {
        assertThat(chat()).isEqualTo(chat()).contains("sealed interface ChatCompletionRequestMessage");
    }

    private String chat() {
        return Scaffold.source(
                build(spec(Programs.shared("documents/openai/openapi.yaml").toString()))
                        .core(),
                "createChatCompletion");
    }
}
