package dev.openapiclient.mapping;

import static java.util.Collections.singletonMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.settings.Nulls;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Json;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.openapitools.jackson.nullable.JsonNullable;

class NullsTest extends WithEcho {
    private static final String TASK = """
            Task:
              type: object
              required: [title]
              properties:
                title: {type: string}
                note: {type: [string, 'null']}
                closed_at: {type: [string, 'null'], readOnly: true}
                parent: &Task
                steps: {type: array, items: &Task}""";

    record Task(String title, String note, String closedAt, Task parent, List<Task> steps) {}

    private static Task task(String title) {
        return new Task(title, null, null, null, null);
    }

    private OpenApiClient mergePatch() {
        return build(document("patch", "application/merge-patch+json", "&Task", TASK));
    }

    @Test
    void aRecordsNullIsSentWhereItIsAllowedAndNotReadOnly() {
        assertThat(written(client("&Task", TASK), task("a"))).isEqualTo("{'title':'a','note':null}");
    }

    @Test
    void aSettingAtAnyLevelOrAnAnnotationLeavesItOut() {
        @JsonInclude(JsonInclude.Include.NON_NULL)
        record Sparse(String title, String note) {}
        OpenApiClient client = client("&Task", TASK);
        assertThat(written(client, new Sparse("a", null))).isEqualTo("{'title':'a'}");
        assertThat(sent(client.operation("write").set(Setting.NULLS, Nulls.OMIT).body(task("a")))
                        .text())
                .isEqualTo("{\"title\":\"a\"}");
        OpenApiClient omitting = build(document("&Task", TASK).set(Setting.NULLS, Nulls.OMIT));
        assertThat(written(omitting, task("a"))).isEqualTo("{'title':'a'}");
        assertThat(omitting.model("Task").merge(task("a")).has("note")).isFalse();
    }

    @Test
    void jsonNullableSaysAllThreeStatesWhateverLeavesNullsOut() {
        @JsonInclude(JsonInclude.Include.NON_EMPTY)
        record Change(JsonNullable<String> note) {}
        OpenApiClient client = build(
                document("{properties: {note: {type: [string, 'null']}}}", "").set(Setting.NULLS, Nulls.OMIT));
        bothWays(client, new Change(JsonNullable.undefined()), "{}");
        bothWays(client, new Change(JsonNullable.of(null)), "{'note':null}");
        bothWays(client, new Change(JsonNullable.of("a")), "{'note':'a'}");
        assertThat(written(client, new Change(null))).isEqualTo("{}");
        assertThat(written(client, Map.of("note", JsonNullable.undefined()))).isEqualTo("{}");
        assertThat(refusal(client("{properties: {note: {type: string}}}"), new Change(JsonNullable.of(null))))
                .contains("/note");
    }

    @Test
    void aNullInAMapOrTreeStaysAtAnyDepth() {
        record Holder(Object labels) {}
        OpenApiClient client = build(document("{properties: {labels: {properties: {owner: {type: string}}}}}", "")
                .set(Setting.NULLS, Nulls.OMIT));
        assertThat(written(client, new Holder(singletonMap("a", singletonMap("b", null)))))
                .isEqualTo("{'labels':{'a':{'b':null}}}");
        assertThat(written(client, new Holder(Json.MAPPER.readTree("{\"a\":null}"))))
                .isEqualTo("{'labels':{'a':null}}");
        assertThat(written(client, new Holder(Arrays.asList(1, null)))).isEqualTo("{'labels':[1,null]}");
        assertThat(written(client, new Holder(Map.of("a", Optional.empty())))).isEqualTo("{'labels':{}}");
    }

    @Test
    void inAMergePatchAnExplicitNullRemovesAndNothingIsRequired() {
        record Change(JsonNullable<String> title) {}
        OpenApiClient client = mergePatch();
        assertThat(written(client, singletonMap("parent", null))).isEqualTo("{'parent':null}");
        assertThat(written(client, new Change(JsonNullable.of(null)))).isEqualTo("{'title':null}");
        assertThat(refusal(client, Map.of("title", 7))).contains("/title");
    }

    @Test
    void butAnUnsetMemberNeverDoes() {
        OpenApiClient client = mergePatch();
        assertThat(written(client, new Task(null, null, null, task("a"), null))).isEqualTo("{'parent':{'title':'a'}}");
        assertThat(written(client, Map.of("parent", task(null)))).isEqualTo("{'parent':{}}");
        assertThat(written(client, client.model("Task").merge(task("a")))).isEqualTo("{'title':'a'}");
        assertThat(written(client, client.model("Task").with("note", null))).isEqualTo("{'note':null}");
    }

    @Test
    void aListInAMergePatchIsWhole() {
        OpenApiClient client = mergePatch();
        assertThat(written(client, Map.of("steps", List.of(task("a")))))
                .isEqualTo("{'steps':[{'title':'a','note':null}]}");
        assertThat(refusal(client, Map.of("steps", List.of(task(null))))).contains("/steps/0/title");
    }
}
