package dev.openapiclient.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.testing.WithServer;
import org.junit.jupiter.api.Test;

class CopiesTest extends WithServer {
    @Test
    void aClientThatIsReplacedByItsCopyAgainAndAgainKeepsOnlyWhatShows() {
        OpenApiClient client = build(books()).mutate().header("X-Kept", "a").build();
        for (int turn = 1; turn <= 30_000; turn++) {
            client = client.mutate().header("X-Turn-" + turn % 2, turn).build();
        }
        assertThat(sent(client.operation("search")).headers())
                .containsEntry("x-kept", "a")
                .containsEntry("x-turn-0", "30000")
                .containsEntry("x-turn-1", "29999");
        assertThat(client.core().settings().levels()).hasSizeLessThan(20);
    }

    @Test
    void keptCallsAndCopiesSeeReplacedSettingsUnlessThoseAreRefused() {
        OpenApiClient client = build(books().header("X-Team", "old"));
        Call kept = client.mutate().header("X-Own", "b").build().operation("search");
        assertThat(sent(kept).header("X-Team")).isEqualTo("old");
        Settings changed = client.core().settings().with(Setting.HEADERS, "X-Team", "new");
        client.core().replaceSettings(changed);
        assertThat(sent(kept).headers()).containsEntry("x-team", "new").containsEntry("x-own", "b");
        assertThatExceptionOfType(ConfigurationException.class).isThrownBy(() -> client.core()
                .replaceSettings(changed.with(Setting.HEADERS, "X-Team", "bad").with(Setting.BASE_URL, "nowhere")));
        assertThat(sent(kept).header("X-Team")).isEqualTo("new");
    }
}
