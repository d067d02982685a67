package dev.openapiclient.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonMerge;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.settings.Setting;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.annotation.JsonPOJOBuilder;

@ExtendWith(OutputCaptureExtension.class)
class NamesTest extends WithEcho {
    private static final String PERSON = "Person: {properties: {first_name: {type: string}}}";

    record Person(String firstName) {}

    @ParameterizedTest
    @ValueSource(strings = {"firstName", "first_name", "first-name", "FirstName", "FIRST_NAME", "_first_name"})
    void aMemberTakesTheDeclaredSpelling(String name) {
        bothWays(client("{properties: {" + name + ": {type: string}}}"), new Person("Ada"), "{'" + name + "':'Ada'}");
    }

    @Test
    void oneClassServesTwoSpellingsAtOnce() {
        record Pair(Person left, Person right) {}
        bothWays(
                client("{properties: {left: &Person, right: {properties: {FirstName: {}}}}}", PERSON),
                new Pair(new Person("a"), new Person("b")),
                "{'left':{'first_name':'a'},'right':{'FirstName':'b'}}");
    }

    @Test
    void namesAreFoundAtAnyDepthAndKeysOfMapsStay() {
        record Team(List<Person[]> allRows, Map<String, Optional<Person>> byRole, Team subTeam) {}
        OpenApiClient client = client("&Team", PERSON + """

                Team:
                  type: object
                  properties:
                    all_rows: {type: array, items: {type: array, items: &Person}}
                    by_role: {type: object, properties: {team_lead: &Person}, additionalProperties: &Person}
                    sub_team: &Team""");
        bothWays(
                client,
                new Team(
                        List.<Person[]>of(new Person[] {new Person("a")}),
                        null,
                        new Team(null, Map.of("teamLead", Optional.of(new Person("b"))), null)),
                "{'all_rows':[[{'first_name':'a'}]],'sub_team':{'by_role':{'teamLead':{'first_name':'b'}}}}");
        assertThat(written(client("&Person", PERSON), Map.of("firstName", "a"))).isEqualTo("{'firstName':'a'}");
    }

    public static class Account {
        private boolean frozen;
        public long balanceCents;

        public boolean isFrozen() {
            return frozen;
        }

        public void setFrozen(boolean frozen) {
            this.frozen = frozen;
        }
    }

    @JsonDeserialize(builder = Built.Builder.class)
    public static final class Built {
        public String firstName;

        @JsonPOJOBuilder(withPrefix = "")
        public static class Builder {
            private final Built built = new Built();

            public Builder firstName(String name) {
                built.firstName = name;
                return this;
            }

            public Built build() {
                return built;
            }
        }
    }

    @Test
    void beansAndBuildersAreMatchedLikeRecords() {
        Account account = new Account();
        account.setFrozen(true);
        account.balanceCents = 1250;
        bothWays(
                client("{properties: {balance_cents: {}, is_frozen: {}}}"),
                account,
                "{'balance_cents':1250,'is_frozen':true}");
        bothWays(client("&Person", PERSON), new Built.Builder().firstName("a").build(), "{'first_name':'a'}");
    }

    public static class Bank {
        @JsonMerge
        public Account mainAccount = new Account();
    }

    @Test
    void soIsABeanThatIsMergedInto() {
        OpenApiClient client = client("{properties: {main_account: {properties: {balance_cents: {}, frozen: {}}}}}");
        assertThat(read(client, "{'main_account':{'balance_cents':5}}", Bank.class).mainAccount.balanceCents)
                .isEqualTo(5);
    }

    @Test
    void anAnnotationWinsAndSoDoesTheExactName() {
        record Named(@JsonProperty("firstName") String name) {}
        record Both(String firstName, String first_name) {}
        OpenApiClient client = client("&Person", PERSON);
        assertThat(written(client, new Named("a"))).isEqualTo("{'firstName':'a'}");
        bothWays(client, new Both("a", "b"), "{'firstName':'a','first_name':'b'}");
        bothWays(client("{properties: {first_name: {}, firstName: {}}}"), new Person("a"), "{'firstName':'a'}");
    }

    @Test
    void aServerThatUsesTheJavaNameOrAnAliasIsStillRead() {
        record Aliased(@JsonAlias("given") String firstName) {}
        OpenApiClient client = client("&Person", PERSON);
        assertThat(read(client, "{'firstName':'a'}", Person.class)).isEqualTo(new Person("a"));
        assertThat(read(client, "{'given':'a'}", Aliased.class)).isEqualTo(new Aliased("a"));
    }

    @Test
    void twoCandidatesAreAnErrorThatAnAliasSettles() {
        String schema = "Person: {properties: {first_name: {}, first-name: {}}}";
        OpenApiClient client = client("&Person", schema);
        assertThat(refusal(client, new Person("a"))).contains("'firstName'", "[first_name, first-name]");
        assertThat(failure(client, "{}", Person.class)).contains("'firstName'", "[first_name, first-name]");
        bothWays(
                build(document("&Person", schema).set(Setting.MODEL_ALIASES, Map.of("Person.firstName", "first-name"))),
                new Person("a"),
                "{'first-name':'a'}");
    }

    @Test
    void twoMembersForOneNameAreAnError() {
        record Twice(String firstName, String firstname) {}
        assertThat(refusal(client("&Person", PERSON), new Twice("a", "b"))).contains("both spell 'first_name'");
    }

    @Test
    void unwrappedMembersAreTheirOwners() {
        record Place(String zipCode, Instant builtAt, Person caretaker) {}
        record Shop(
                String shopName,
                @JsonUnwrapped Place place,
                @JsonUnwrapped(prefix = "boss_") Person boss) {}
        bothWays(
                client(
                        "{properties: {shop_name: {}, zip_code: {}, built_at: {type: integer, format: unix-time},"
                                + " caretaker: &Person, boss_first_name: {}}}",
                        PERSON),
                new Shop("Inks", new Place("89073", Instant.ofEpochSecond(9), new Person("c")), new Person("b")),
                "{'shop_name':'Inks','zip_code':'89073','built_at':9,'caretaker':{'first_name':'c'},"
                        + "'boss_first_name':'b'}");
    }

    @Test
    void membersOfAnyNameKeepTheirs() {
        record Open(
                String firstName,
                @JsonAnyGetter @JsonAnySetter Map<String, Person> more) {}
        bothWays(
                client("{properties: {first_name: {}}, additionalProperties: &Person}", PERSON),
                new Open("a", Map.of("bestFriend", new Person("b"))),
                "{'first_name':'a','bestFriend':{'first_name':'b'}}");
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes(@JsonSubTypes.Type(value = Ring.class, name = "ring"))
    interface Figure {}

    record Ring(int innerSize, Person madeBy) implements Figure {}

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'kind':'ring','inner_size':2,'made_by':{'first_name':'a'}}",
                "{'inner_size':2,'kind':'ring','made_by':{'first_name':'a'}}",
                "{'inner_size':2,'made_by':{'first_name':'a'},'kind':'ring'}"
            })
    void jacksonsOwnTypingIsGuidedWhereverItsTagStands(String json) {
        record Box(List<Figure> allFigures) {}
        OpenApiClient client = client(
                "{properties: {all_figures: {items: {properties: {kind: {}, inner_size: {}, made_by: &Person}}}}}",
                PERSON);
        Box box = new Box(List.of(new Ring(2, new Person("a"))));
        assertThat(read(client, "{'all_figures':[" + json + "]}", Box.class)).isEqualTo(box);
        assertThat(written(client, box))
                .isEqualTo("{'all_figures':[{'kind':'ring','inner_size':2,'made_by':{'first_name':'a'}}]}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{'type':'p','data':{'first_name':'a'}}", "{'data':{'first_name':'a'},'type':'p'}"})
    void soIsAMemberWhoseTagStandsBesideIt(String json) {
        interface Data {}
        record Who(String firstName) implements Data {}
        record Event(
                @JsonTypeInfo(
                        use = JsonTypeInfo.Id.NAME,
                        include = JsonTypeInfo.As.EXTERNAL_PROPERTY,
                        property = "type")
                @JsonSubTypes(@JsonSubTypes.Type(value = Who.class, name = "p"))
                Data data) {}
        assertThat(read(client("{properties: {type: {}, data: &Person}}", PERSON), json, Event.class))
                .isEqualTo(new Event(new Who("a")));
    }

    @Test
    void whatTheSchemaLacksIsLoggedOnce(CapturedOutput log) {
        record Typo(String firstName, String lastNmae) {}
        record Stranger(String colour) {}
        OpenApiClient client = client("&Person", "Person: {properties: {first_name: {}, last_name: {}}}");
        for (int i = 0; i < 2; i++) {
            read(client, "{}", Typo.class);
            read(client, "{}", Stranger.class);
            read(client, "{}", Person.class);
        }
        assertThat(log.getAll())
                .containsOnlyOnce("Typo has members that the model 'Person' lacks")
                .contains("For 'lastNmae': Declared: last_name, first_name.")
                .containsOnlyOnce("Stranger shares no member with the model 'Person'")
                .doesNotContain("Person has members");
    }
}
