package dev.openapiclient.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.WithServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OverlaysTest extends WithServer {
    private static final String DOCUMENT = """
            openapi: 3.1.0
            paths:
              /jars:
                get:
                  operationId: listJars
                  parameters:
                    - {name: limit, in: query, required: false, schema: {type: integer, maximum: 10}}
                    - {name: shelf, in: query}
                post:
                  operationId: addJar
                  requestBody:
                    content:
                      application/json:
                        schema: {properties: {label: {type: string, default: null}, litres: {type: integer}}}
              /jars(kind='tall'):
                get: {operationId: listTall, x-internal: true}
            """;

    @TempDir
    Path folder;

    @Test
    void aFilterNeedsNoSpaces() throws IOException {
        Call list = with("target: $..parameters[?@.name=='limit'].schema\nupdate: {maximum: 500}")
                .operation("listJars");
        assertThat(sent(list.param("limit", 200)).target()).isEqualTo("/jars?limit=200");
        assertThat(with("target: $.paths.*[?!(@.operationId=='addJar')]\nremove: true")
                        .operations())
                .extracting(OperationInfo::id)
                .containsExactly("addJar");
    }

    @Test
    void aTestForAMemberIgnoresItsValue() throws IOException {
        Call list = with("target: $..parameters[?!@.required]\nupdate: {required: true}")
                .operation("listJars");
        assertThat(refusals(list)).singleElement().asString().startsWith("query.shelf: is required");
    }

    @Test
    void anAbsentMemberIsNotNull() throws IOException {
        Call add = with("target: $..properties[?@.default == null]\nupdate: {nullable: true}")
                .operation("addJar");
        assertThat(sent(add.body(Collections.singletonMap("label", null))).text())
                .isEqualTo("{\"label\":null}");
        assertThat(refusals(add.body(Collections.singletonMap("litres", null)))).hasSize(1);
    }

    @Test
    void aTargetMayHaveEscapesLooseNamesAndAFinalLineBreak() throws IOException {
        for (String target : List.of("$.paths['/jars(kind=\\'tall\\')']", ">\n  $.paths.*[?(@.x-internal)]")) {
            assertThat(with("target: " + target + "\nremove: true").operations())
                    .extracting(OperationInfo::id)
                    .containsExactly("listJars", "addJar");
        }
    }

    @Test
    void aPlaceThatIsSelectedTwiceIsChangedOnce() throws IOException {
        Call list =
                with("target: $.paths./jars.get.parameters[0,-2]\nremove: true").operation("listJars");
        assertThat(sent(list.param("shelf", 1)).target()).isEqualTo("/jars?shelf=1");
        assertThat(refusals(list.param("limit", 1))).hasSize(1);
    }

    @Test
    void anActionThatCannotDoItsWorkSaysSo() throws IOException {
        assertThat(with("target: $.paths\nupdates: {}").findings())
                .anyMatch(each -> each.endsWith("has no 'update', 'copy' or 'remove'"));
        assertThatThrownBy(() -> with("target: $\nremove: true")).hasMessageContaining("removes the whole document");
        assertThatThrownBy(() -> with("target: $.paths.*[?@.operationId='addJar']\nremove: true"))
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContainingAll("'overlays'", "overlay.yaml", "at character 25");
    }

    private OpenApiClient with(String action) throws IOException {
        Path overlay =
                Files.writeString(folder.resolve("overlay.yaml"), "overlay: 1.1.0\nactions:\n-\n" + action.indent(2));
        return build(spec(DOCUMENT).set(Setting.OVERLAYS, List.of(overlay.toString())));
    }
}
