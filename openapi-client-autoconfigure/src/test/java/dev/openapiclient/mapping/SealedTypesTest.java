package dev.openapiclient.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.schema.Model;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SealedTypesTest extends WithEcho {
    private static final String DECLARED = """
            Card: {required: [method], properties: {method: {type: string}, last_digits: {type: string}}}
            Transfer: {required: [method], properties: {method: {type: string}, account_id: {type: string}}}
            Payment: {oneOf: [&Card, &Transfer], discriminator: {propertyName: method, mapping: {card: Card, wire: Transfer}}}
            """;
    private static final String IMPLIED = """
            Card: {required: [method], properties: {method: {const: card}, last_digits: {type: string}}}
            Transfer: {required: [method], properties: {method: {enum: [wire]}, account_id: {type: string}}}
            Payment: {anyOf: [&Card, &Transfer]}
            """;
    private static final String CHILDREN = """
            Card: {allOf: [&PARENT, {properties: {last_digits: {type: string}}}]}
            Transfer: {allOf: [&PARENT, {properties: {account_id: {type: string}}}]}
            PARENT:
              required: [method]
              properties: {method: {type: string}}
              discriminator: {propertyName: method, mapping: {card: Card, wire: Transfer}}
            """;

    sealed interface Payment {}

    record Card(String lastDigits) implements Payment {}

    record Transfer(String method, String accountId) implements Payment {}

    record Order(List<Payment> payments) {}

    static List<String> taggedUnions() {
        return List.of(
                DECLARED,
                IMPLIED,
                CHILDREN.replace("PARENT", "Payment"),
                CHILDREN.replace("PARENT", "Base") + "Payment: {oneOf: [&Card, &Transfer]}");
    }

    @ParameterizedTest
    @MethodSource("taggedUnions")
    void theTagDecidesAndIsSent(String components) {
        OpenApiClient client =
                client("{properties: {payments: {items: {anyOf: [&Payment, {type: 'null'}]}}}}", components);
        String json = "{'payments':[{'method':'card','last_digits':'42'},{'method':'wire','account_id':'7'}]}";
        bothWays(client, new Order(List.of(new Card("42"), new Transfer("wire", "7"))), json);
        assertThat(written(client, new Order(List.of(new Card("42"), new Transfer(null, "7")))))
                .isEqualTo(json);
        assertThat(read(client, "{'payments':[{'last_digits':null,'account_id':'7','method':'card'}]}", Order.class))
                .isEqualTo(new Order(List.of(new Card(null))));
        assertThat(failure(client, "{'payments':[{'method':'voucher','last_digits':'42'}]}", Order.class))
                .contains("at /payments/0 has a tag that names no branch");
        assertThat(failure(client, "{'payments':[{'method':'card','last_digits':{}}]}", Order.class))
                .contains("at /payments/0/last_digits is no String");
    }

    @Test
    void aSubtypeHasItsTagUnderItsOwnSchemaToo() {
        String json = "{'method':'card','last_digits':'42'}";
        assertThat(written(client("&Card", IMPLIED), new Card("42"))).isEqualTo(json);
        assertThat(written(client("&Card", CHILDREN.replace("PARENT", "Payment")), new Card("42")))
                .isEqualTo(json);
    }

    @Test
    void aClassThatIsOnlyNamedForABranchGetsARequiredTagThatItHasNoMemberFor() {
        record Card(String lastDigits) {}
        record Transfer(String method) {}
        OpenApiClient client = client("&Payment", DECLARED);
        assertThat(written(client, new Card("42"))).isEqualTo("{'method':'card','last_digits':'42'}");
        assertThat(refusal(client, new Transfer(null))).contains("method");
    }

    @Test
    void aClassForOneSubtypeFindsItsNamesUnderTheParent() {
        record Digits(String lastDigits) {}
        assertThat(read(
                        client("&Payment", CHILDREN.replace("PARENT", "Payment")),
                        "{'last_digits':'42'}",
                        Digits.class))
                .isEqualTo(new Digits("42"));
    }

    @Test
    void anUnknownTagTakesTheDefaultMapping() {
        OpenApiClient client = client("&Payment", DECLARED.replace("mapping:", "defaultMapping: Transfer, mapping:"));
        bothWays(client, new Transfer("giro", "7"), Payment.class, "{'method':'giro','account_id':'7'}");
    }

    sealed interface Lenient {
        record Card(String lastDigits) implements Lenient {}

        @FallbackSubtype
        record Other(@JsonValue Model data) implements Lenient {}
    }

    @ParameterizedTest
    @ValueSource(strings = {"voucher", "wire"})
    void orElseTheFallbackWhichAlsoTakesABranchWithoutASubtype(String tag) {
        Lenient other = read(client("&Payment", DECLARED), "{'method':'" + tag + "','code':'X'}", Lenient.class);
        assertThat(((Lenient.Other) other).data().getString("code")).isEqualTo("X");
    }

    sealed interface Result {}

    record Receipt(String id, String state) implements Result {}

    record Refusal(String reason) implements Result {}

    @Test
    void withoutATagTheNearestBranchWinsAndAStrangerIsAnError() {
        OpenApiClient client = client("{oneOf: [&Receipt, &Refusal]}", """
                Receipt: {required: [id], properties: {id: {type: string}, state: {enum: [open, paid]}}}
                Refusal: {properties: {reason: {type: string}}}""");
        assertThat(read(client, "{'id':'r1','state':'settled'}", Result.class)).isEqualTo(new Receipt("r1", "settled"));
        assertThat(failure(client, "{'colour':'red'}", Result.class)).contains("fits none of [Receipt, Refusal]");
        assertThat(read(client, "{'id':'r1'}", Receipt.class)).isEqualTo(new Receipt("r1", null));
        assertThat(failure(client, "{'reason':'broke'}", Receipt.class))
                .contains("is a 'Refusal', which shares no member with Receipt");
    }

    sealed interface Buyer {}

    record Customer(String id) implements Buyer {}

    record CustomerId(@JsonValue String id) implements Buyer {}

    @Test
    void theNameOfThePlaceNamesNoBranch() {
        record Charge(Buyer customer) {}
        OpenApiClient client = client(
                "{properties: {customer: {anyOf: [{type: string}, &Customer]}}}",
                "Customer: {type: object, properties: {id: {type: string}}}");
        bothWays(client, new Charge(new CustomerId("c")), "{'customer':'c'}");
        bothWays(client, new Charge(new Customer("c")), "{'customer':{'id':'c'}}");
    }

    sealed interface Message {}

    @JsonTypeName("user")
    record Question(String content) implements Message {}

    @Test
    void aSubtypeForOneBranchDoesNotTakeAnotherWithTheSameMembers() {
        String branch = "{required: [role], properties: {role: {const: ROLE}, content: {type: string}}}";
        OpenApiClient client =
                client("{oneOf: [" + branch.replace("ROLE", "user") + ", " + branch.replace("ROLE", "system") + "]}");
        bothWays(client, new Question("a"), Message.class, "{'role':'user','content':'a'}");
        assertThat(failure(client, "{'role':'system','content':'a'}", Message.class))
                .contains("has no subtype");
    }

    @Test
    void aValueWithoutItsParentsTagIsNoSubtype() {
        OpenApiClient client = client("&Payment", CHILDREN.replace("PARENT", "Payment"));
        assertThat(failure(client, "{'account_id':'7'}", Payment.class)).contains("has no 'method' to name a Payment");
        assertThat(read(client, "{'last_digits':'42'}", Lenient.class)).isInstanceOf(Lenient.Other.class);
    }

    sealed interface Part {}

    sealed interface Caption {}

    @JsonTypeName("text")
    record Words(String text) implements Part, Caption {}

    record Image(
            String imageUrl, @JsonAnyGetter @JsonAnySetter Map<String, Object> more) implements Part {}

    record Plain(@JsonValue String text) implements Part {}

    record Several(@JsonValue List<Integer> tokens) implements Part {}

    @Test
    void branchesThatAreWrittenInPlaceGoByTagOrType() {
        OpenApiClient client = client("""
                {oneOf: [{type: string}, {type: array, items: {type: integer}},
                  {type: object, required: [type], properties: {type: {const: text}, text: {type: string}}},
                  {type: object, required: [type], properties: {type: {const: image}, image_url: {type: string}}}]}""");
        bothWays(client, new Words("a"), Part.class, "{'type':'text','text':'a'}");
        bothWays(client, new Plain("a"), Part.class, "'a'");
        bothWays(client, new Several(List.of(1)), Part.class, "[1]");
        assertThat(written(client, new Image("u", Map.of()))).isEqualTo("{'type':'image','image_url':'u'}");
        assertThat(written(client, read(client, "{'image_url':'u','type':'image'}", Part.class)))
                .isEqualTo("{'image_url':'u','type':'image'}");
    }

    @Test
    void nestedUnionsSendTheTagOfEachLevel() {
        OpenApiClient client = client(
                "{oneOf: [&Payment, &Refusal], discriminator: {propertyName: kind, mapping: {paid: Payment}}}",
                DECLARED + "Refusal: {properties: {reason: {}}}");
        bothWays(client, new Card("42"), Payment.class, "{'kind':'paid','method':'card','last_digits':'42'}");
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes(@JsonSubTypes.Type(value = Ring.class, name = "ring"))
    interface Figure {}

    record Ring(int size) implements Figure {}

    @Test
    void aTagThatJacksonDoesNotKnowIsNotCalledInvalidJson() {
        assertThat(failure(client("{type: object}"), "{'kind':'star'}", Figure.class))
                .contains("has a tag that names no subtype of Figure")
                .doesNotContain("not valid JSON");
    }
}
