package dev.openapiclient.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonEnumDefaultValue;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.settings.Nulls;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.typed.TypedClients;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.openapitools.jackson.nullable.JsonNullable;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** What passes the check at start-up works, and what works passes it. */
@ExtendWith(OutputCaptureExtension.class)
class FitTest extends WithEcho {
    private static final String JAR = "Jar: {type: object, properties: {jar_label: {type: string}}}";

    interface Both<T> {
        T read();

        void write(T body);
    }

    record Jar(String jarLabel) {}

    private <T> void passesAndWorks(OpenApiClient client, Class<? extends Both<T>> type, T value, String json) {
        Both<T> typed = TypedClients.create(client, type);
        answering(client, json);
        assertThat(typed.read()).usingRecursiveComparison().isEqualTo(value);
        typed.write(value);
        assertThat(server.last().text()).isEqualTo(json.replace('\'', '"'));
    }

    private static void refused(OpenApiClient client, Class<?> type, String... reasons) {
        assertThatThrownBy(() -> TypedClients.create(client, type))
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContainingAll(reasons);
    }

    enum State {
        IN_STOCK,
        @JsonEnumDefaultValue
        UNKNOWN
    }

    @Test
    void aClassThatMirrorsItsSchemaServesBothWays() {
        record Place(String cityName) {}
        @JsonIgnoreProperties("cached")
        record User(
                Long userId,
                String password,
                long quotaBytes,
                Instant joinedAt,
                State state,
                JsonNullable<Jar> bestJar,
                @JsonUnwrapped Place place,
                String cached) {}
        interface Users extends Both<User> {}
        passesAndWorks(
                client("""
                        {additionalProperties: false, required: [user_id, city_name], properties: {
                          user_id: {type: integer, readOnly: true}, password: {type: string, writeOnly: true},
                          quota_bytes: {type: string, format: int64}, joined_at: {type: integer, format: unix-time},
                          state: {enum: [in_stock]}, best_jar: &Jar, city_name: {type: string}}}""", JAR),
                Users.class,
                new User(
                        null,
                        null,
                        5,
                        Instant.EPOCH,
                        State.IN_STOCK,
                        JsonNullable.of(new Jar("a")),
                        new Place("Ulm"),
                        null),
                "{'quota_bytes':'5','joined_at':0,'state':'in_stock','best_jar':{'jar_label':'a'},'city_name':'Ulm'}");
    }

    @Test
    void genericsArraysAndWildcardsAreResolved() {
        record Shelf<T>(List<? extends T> topRow, T[] lowRow, Map<String, T> byName) {}
        interface Shelves extends Both<Shelf<Jar>> {}
        String schema =
                "{properties: {top_row: {items: &Jar}, low_row: {items: &Jar}, by_name: {additionalProperties: &Jar}}}";
        passesAndWorks(
                client(schema, JAR),
                Shelves.class,
                new Shelf<>(List.of(new Jar("a")), new Jar[] {new Jar("b")}, Map.of("k", new Jar("c"))),
                "{'top_row':[{'jar_label':'a'}],'low_row':[{'jar_label':'b'}],'by_name':{'k':{'jar_label':'c'}}}");
        refused(
                client(schema, "Jar: {properties: {jar_label: {type: array}}}"),
                Shelves.class,
                "the result.topRow[].jarLabel is String, and the document has array");
    }

    @Test
    void soIsAVariableInAnInheritedArrayOrWildcard() {
        interface Rows<T> {
            T[] read();

            void write(List<? extends T> body);
        }
        interface Jars extends Rows<Jar> {}
        OpenApiClient client = client("{type: array, items: &Jar}", JAR);
        answering(client, "[{'jar_label':'a'}]");
        assertThat(TypedClients.create(client, Jars.class).read()).containsExactly(new Jar("a"));
        refused(
                client("{type: array, items: {type: integer}}"),
                Jars.class,
                "the body[] is Jar",
                "the result[] is Jar");
    }

    sealed interface Lid {}

    record Cork(int corkDepth) implements Lid {}

    record Screw(int turns) implements Lid {}

    @Test
    void aSubtypeNeedsNoMemberForItsTag() {
        interface Lids extends Both<Lid> {}
        String lids = """
                Cork: {required: [kind], properties: {kind: {type: string}, cork_depth: {type: integer}}}
                Screw: {required: [kind], properties: {kind: {type: string}, turns: {type: integer}}}""";
        String union = "{oneOf: [&Cork, &Screw], discriminator: {propertyName: kind}}";
        passesAndWorks(client(union, lids), Lids.class, new Cork(3), "{'kind':'Cork','cork_depth':3}");
        refused(
                client(union, lids.replace("Screw: {required: [kind]", "Screw: {required: [kind, pitch]")),
                Lids.class,
                "(Screw) lacks the required member 'pitch'");
    }

    @Test
    void whatEveryCallWouldRefuseIsRefusedAtOnce() {
        record Visit(LocalDateTime at) {}
        interface Visits extends Both<Visit> {}
        interface Jars extends Both<Jar> {}
        String dateTime = "{properties: {at: {type: string, format: date-time}}}";
        refused(client(dateTime), Visits.class, "the body.at is LocalDateTime", "'time-zone'");
        refused(client("{properties: {at: {type: integer}}}"), Visits.class, "a number without a unit");
        refused(client("{properties: {jar_label: {}, JarLabel: {}}}"), Jars.class, "may mean any of");
        passesAndWorks(
                build(document(dateTime, "").set(Setting.TIME_ZONE, ZoneOffset.UTC)),
                Visits.class,
                new Visit(LocalDateTime.of(2024, 3, 1, 10, 0)),
                "{'at':'2024-03-01T10:00:00Z'}");
    }

    @Test
    void aPatchThatWouldClearWhatIsUnsetIsWarnedOf(CapturedOutput log) {
        record Change(
                String plain,
                String strict,
                Optional<String> optional,
                JsonNullable<String> threeStates,
                @JsonInclude(JsonInclude.Include.NON_NULL) String sparse) {}
        interface Changes {
            void write(Change change);
        }
        String schema =
                "{properties: {plain: &Note, strict: {type: string}, optional: &Note, three_states: &Note, sparse: &Note}}";
        String note = "Note: {type: [string, 'null']}";
        TypedClients.create(build(document("put", "application/json", schema, note)), Changes.class);
        TypedClients.create(
                build(document("patch", "application/json", schema, note).set(Setting.NULLS, Nulls.OMIT)),
                Changes.class);
        TypedClients.create(
                build(document(
                        "patch",
                        "application/merge-patch+json",
                        schema.replace("{prop", "{required: [id], prop"),
                        note)),
                Changes.class);
        assertThat(log).doesNotContain("as null when unset");
        TypedClients.create(build(document("patch", "application/json", schema, note)), Changes.class);
        assertThat(log).contains("Changes.write: the body (Change) sends [plain] as null when unset");
    }
}
