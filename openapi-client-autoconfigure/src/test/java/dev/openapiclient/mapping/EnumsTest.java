package dev.openapiclient.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonEnumDefaultValue;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.settings.Setting;
import java.util.EnumSet;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnumsTest extends WithEcho {
    enum State {
        OPEN,
        @JsonAlias("working")
        IN_PROGRESS {}
    }

    enum Lenient {
        OPEN,
        @JsonEnumDefaultValue
        UNKNOWN
    }

    enum Priority {
        @JsonProperty("1")
        LOW,
        @JsonProperty("2")
        HIGH
    }

    @ParameterizedTest
    @ValueSource(strings = {"IN_PROGRESS", "in_progress", "in-progress", "inProgress", "InProgress", "in progress"})
    void aConstantTakesTheDeclaredSpelling(String value) {
        record Task(State state, EnumSet<State> before) {}
        OpenApiClient client = client(
                "{properties: {state: &State, before: {items: &State}}}", "State: {enum: [open, " + value + "]}");
        bothWays(
                client,
                new Task(State.IN_PROGRESS, EnumSet.of(State.OPEN)),
                "{'state':'" + value + "','before':['open']}");
        assertThat(written(client, Map.of("state", State.IN_PROGRESS))).isEqualTo("{'state':'" + value + "'}");
    }

    @Test
    void aSignBelongsToItsValue() {
        assertThat(written(client("{enum: [-open, open]}"), State.OPEN)).isEqualTo("'open'");
        assertThat(refusal(client("{enum: [-open]}"), State.OPEN)).contains("enumeration");
    }

    @Test
    void twoCandidatesAreAnErrorThatAnAliasSettles() {
        assertThat(refusal(client("{enum: [open, Open]}"), State.OPEN)).contains("OPEN", "[open, Open]");
        OpenApiClient client =
                build(document("{enum: [open, Open]}", "").set(Setting.MODEL_ALIASES, Map.of("State.OPEN", "Open")));
        bothWays(client, State.OPEN, "'Open'");
    }

    @Test
    void withoutAListTheMappersNameIsSentAndAnySpellingIsRead() {
        OpenApiClient client = client("{type: string}");
        assertThat(written(client, State.OPEN)).isEqualTo("'OPEN'");
        assertThat(read(client, "'in-progress'", State.class)).isEqualTo(State.IN_PROGRESS);
        assertThat(read(client, "'working'", State.class)).isEqualTo(State.IN_PROGRESS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "1", "'1'", "'disputed'"})
    void anUnknownValueIsTheMarkedDefaultOrAnErrorAndNeverAPosition(String json) {
        OpenApiClient client = client("{enum: [open, 0, 1]}");
        assertThat(read(client, json, Lenient.class)).isEqualTo(Lenient.UNKNOWN);
        assertThat(failure(client, json, State.class))
                .contains("is no State", "@JsonEnumDefaultValue")
                .doesNotContain("disputed");
    }

    enum Level {
        HIGH(2),
        LOW(1);

        @JsonValue
        final int number;

        Level(int number) {
            this.number = number;
        }
    }

    @Test
    void anIntegerEnumGoesByItsValues() {
        OpenApiClient client = client("{type: integer, enum: [1, 2]}");
        bothWays(client, Priority.LOW, "1");
        bothWays(client, Level.LOW, "1");
        assertThat(failure(client, "0", Level.class)).contains("is no Level");
    }

    enum Own {
        YES,
        NO;

        @JsonCreator
        static Own of(String text) {
            return text.startsWith("y") ? YES : NO;
        }
    }

    @Test
    void aCreatorOrAnExplicitShapeIsObeyed() {
        record Spelled(
                @JsonFormat(shape = JsonFormat.Shape.STRING) State state) {}
        bothWays(client("{properties: {state: {enum: [open]}}}"), new Spelled(State.OPEN), "{'state':'open'}");
        record Ranked(
                @JsonFormat(shape = JsonFormat.Shape.NUMBER) State state) {}
        assertThat(read(client("{type: string}"), "'yep'", Own.class)).isEqualTo(Own.YES);
        bothWays(client("{properties: {state: {type: integer}}}"), new Ranked(State.IN_PROGRESS), "{'state':1}");
    }
}
