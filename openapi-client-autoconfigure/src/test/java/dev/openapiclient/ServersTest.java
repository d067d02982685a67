package dev.openapiclient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.operation.Server;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ServersTest extends WithServer {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            server=0                                 | https://books.example/v1         | https://exports.example
            base-url=http://127.0.0.1:9/x/           | http://127.0.0.1:9/x             | http://127.0.0.1:9/x
            origin=http://127.0.0.1:9                | http://127.0.0.1:9/v1            | http://127.0.0.1:9
            base-path=v2                             | https://books.example/v2         | https://exports.example/v2
            base-url=http://a_b/x,origin=http://c:81 | http://c:81/x                    | http://c:81/x
            """)
    @SuppressWarnings("unchecked")
    void eachSettingReplacesItsPart(String settings, String usual, String operationLevel) {
        OpenApiClient.Builder builder = OpenApiClient.builder().spec("classpath:books.yaml");
        Arrays.stream(settings.split(","))
                .map(each -> each.split("="))
                .forEach(pair ->
                        builder.set((Setting<String>) Setting.named(pair[0]).orElseThrow(), pair[1]));
        OpenApiClient books = build(builder);
        assertThat(books.baseUrl()).isEqualTo(usual);
        assertThat(books.operation("search").preview().url()).isEqualTo(usual + "/books");
        assertThat(books.operation("exportCatalog").preview().url()).isEqualTo(operationLevel + "/catalog");
    }

    @Test
    void aChosenServerIsFilledAndNeverFallsBackToAnOperationsOwn() {
        OpenApiClient books = build(books())
                .mutate()
                .set(Setting.SERVER, "sandbox")
                .set(Setting.SERVER_VARIABLES, Map.of("region", "us"))
                .build();
        assertThat(books.servers()).extracting(Server::description).containsExactly("Production", "Sandbox");
        assertThat(books.baseUrl()).isEqualTo("https://us.sandbox.example/v1");
        assertThatThrownBy(books.operation("exportCatalog")::preview).hasMessageContaining("servers of its own");
        assertThatThrownBy(() -> books.mutate()
                        .set(Setting.SERVER_VARIABLES, Map.of("region", "mars"))
                        .build())
                .hasMessageContaining("Use one of: eu, us.");
        assertThatThrownBy(() -> books.mutate()
                        .set(Setting.SERVER_VARIABLES, Map.of("regoin", "us"))
                        .build())
                .hasMessageContaining("Declared: region");
        assertThatThrownBy(() -> books.mutate().set(Setting.SERVER, "2").build())
                .hasMessageContaining("1 (Sandbox,");
    }

    @Test
    void aVariableCannotEndTheHost() {
        assertThatThrownBy(() -> OpenApiClient.builder()
                        .spec("{openapi: 3.0.4, servers: [{url: 'https://{t}.api.example'}]}")
                        .set(Setting.SERVER_VARIABLES, Map.of("t", "other.example/"))
                        .build())
                .hasMessageContaining("part of a host name");
    }

    @Test
    void aRelativeServerResolvesAgainstTheDocument() {
        String document = "{\"openapi\":\"3.0.4\",\"servers\":[{\"url\":\"../api\"}],\"paths\":{}}";
        server.reply(Loopback.json(200, document));
        assertThat(build(OpenApiClient.builder().spec(server.url() + "/docs/v1/api.json?key=1"))
                        .baseUrl())
                .isEqualTo(server.url() + "/docs/api");
        assertThatThrownBy(() -> OpenApiClient.builder().spec(document).build())
                .hasMessageContaining("'../api' is no usable absolute URL");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "books.example",
                "ftp://books.example",
                "https://ann:s3cret@books.example",
                "https://books.example?key=s3cret"
            })
    void anUnusableBaseUrlIsRefusedWithoutItsSecrets(String url) {
        assertThatThrownBy(() -> books().baseUrl(url).build())
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContaining("base-url")
                .hasMessageNotContaining("s3cret");
    }
}
