package dev.openapiclient.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.sample.Catalog.Book;
import dev.openapiclient.schema.Model;
import dev.openapiclient.test.Answer;
import dev.openapiclient.test.ApiMock;
import dev.openapiclient.test.Calls;
import dev.openapiclient.test.OpenApiClientTest;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Import;

/**
 * A tutorial for the test kit. The slice loads the clients of application.yml and the interface {@link Catalog}, with
 * no server and no database. Requests are still built, validated and decoded for real.
 */
@OpenApiClientTest
@Import(Shop.class)
class ShopTest {
    private static final Book EMMA = new Book(7, "Emma", new BigDecimal("8.50"));

    @Autowired
    ApiMock apis;

    @Autowired
    Shop shop;

    /** Stub by operation, then verify with AssertJ. */
    @Test
    void anOrderReservesOneCopy() {
        apis.when(Calls.to("getBook").param("id", 7)).returns(EMMA);
        apis.when("reserveBook").answer(Answer.status(204));

        assertThat(shop.order(7, "ada@shop.example")).contains(EMMA);

        assertThat(apis)
                .calledInOrder(Calls.to("getBook"), Calls.to("reserveBook").body(Map.of("quantity", 1)))
                .calledNothingElse();
    }

    /** The status callbacks of application.yml apply to stubs too. */
    @Test
    void anUnknownBookIsNotOrdered() {
        apis.when("getBook").answer(Answer.status(404));

        assertThat(shop.order(1, "ada@shop.example")).isEmpty();

        assertThat(apis).neverCalled("reserveBook").neverQueued(Calls.to("sendMail"));
    }

    /** Where the data does not matter, take the document's example. Answers come in turn, and retries do not wait. */
    @Test
    void aSoldOutBookIsAnErrorAndAReservationIsNeverRepeated() {
        apis.when("getBook").answer(Answer.connectionReset(), Answer.example());
        apis.when("reserveBook").answer(Answer.status(409));

        assertThatThrownBy(() -> shop.order(7, "ada@shop.example")).hasMessage("book 7 is sold out");

        assertThat(apis).calledTimes(2, Calls.to("getBook")).calledTimes(1, Calls.to("reserveBook"));
    }

    /** One switch answers everything, generated data takes overrides, and background calls wait for the test. */
    @Test
    void theReceiptIsMailedInTheBackground() {
        apis.answerEverything();
        apis.when("getBook").answer(Answer.generated().with("title", "Persuasion"));
        Calls receipt = Calls.to("mail", "sendMail").bodyContaining(Map.of("subject", "Your order: Persuasion"));

        shop.order(7, "ada@shop.example");
        assertThat(apis).queued(receipt, "default", Duration.ZERO).neverCalled(receipt);

        apis.runQueued();
        assertThat(apis).performed(receipt).called(receipt);
    }

    /** A stub that the real API could never give fails at once. The same schemas make data for any test. */
    @Test
    void stubsAreHeldToTheDocument() {
        Model book = apis.make("Book");

        apis.when("getBook").returns(book.with("price", 0));
        assertThatThrownBy(() -> apis.when("getBook").returns(book.without("price")))
                .hasMessageContaining("/price");
    }
}
