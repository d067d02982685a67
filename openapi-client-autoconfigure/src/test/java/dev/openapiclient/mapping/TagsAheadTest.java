package dev.openapiclient.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.OpenApiClient;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A tag is looked for in the text before its object is read, and nothing else there may pass for it. */
class TagsAheadTest extends WithEcho {
    private static final String SCHEMAS = """
            Card: {required: [method], properties: {method: {enum: [card, kárta]}, note: {type: string}}}
            Wire: {required: [method], properties: {method: {const: wire}, note: {type: string}}}
            Payment: {oneOf: [&Card, &Wire]}
            """;
    private static final List<String> DECOYS = List.of(
            "'inner':{'method':'OTHER'}",
            "'list':['method','OTHER',{'a':[],'method':'OTHER'}]",
            "'text':'method'",
            "'quoted':'\\',\\'method\\':\\'OTHER'",
            "'braces':'}]{[,:/#'",
            "'slash':'\\\\'",
            "'méthod':'OTHER'",
            "'methods':'OTHER'",
            "'number':-1.5e3",
            "'nothing':null",
            "'':{}");

    sealed interface Payment {}

    record Card(String note) implements Payment {}

    record Wire(String method, String note) implements Payment {}

    record Order(List<Payment> payments) {}

    @Test
    void theTagIsFoundAmongDecoysInAnyOrderAndSpacing() {
        Random random = new Random(20);
        List<String> objects = new ArrayList<>();
        List<Payment> expected = new ArrayList<>();
        for (int i = 0; i < 400; i++) {
            boolean card = random.nextBoolean();
            String space = List.of("", " ", "\r\n\t").get(random.nextInt(3));
            List<String> members = new ArrayList<>(DECOYS);
            members.removeIf(member -> random.nextInt(3) > 0);
            members.replaceAll(member -> member.replace("OTHER", card ? "wire" : "card"));
            members.add("'method'" + space + ":" + space + (card ? "'card'" : "'wire'"));
            members.add("'note':'é" + i + "'");
            Collections.shuffle(members, random);
            objects.add("{" + space + String.join(space + "," + space, members) + space + "}");
            expected.add(card ? new Card("é" + i) : new Wire("wire", "é" + i));
        }

        assertThat(read(orders(), "{'payments':" + objects + "}", Order.class).payments())
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'\\u006dethod':'card','note':'n'}",
                "{'method':'c\\u0061rd','note':'n'}",
                "{'method':'kárta','note':'n'}",
                "\uFEFF{'note':'n','inner':{'method':'wire'},'method':'card'}"
            })
    void anySpellingOfTheTagCounts(String json) {
        assertThat(read(client("&Payment", SCHEMAS), json, Payment.class)).isEqualTo(new Card("n"));
    }

    @Test
    void theNextObjectLendsNoTag() {
        assertThat(failure(orders(), "{'payments':[{'note':'n'},{'method':'card'}]}", Order.class))
                .contains("at /payments/0");
    }

    @Test
    void aTextThatBreaksOffIsAnError() {
        OpenApiClient client = client("&Payment", SCHEMAS);

        assertThat(failure(client, "{'method':'card','note':'n", Payment.class)).contains("Payment");
        assertThat(failure(client, "{'note':'n\\", Payment.class)).contains("Payment");
    }

    private OpenApiClient orders() {
        return client("{properties: {payments: {items: &Payment}}}", SCHEMAS);
    }
}
