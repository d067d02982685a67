package dev.openapiclient.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.CallTimeoutException;
import dev.openapiclient.test.Answer;
import dev.openapiclient.test.ApiMock;
import dev.openapiclient.test.Calls;
import dev.openapiclient.typed.TypedClients;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The tutorial, continued: the kit with no Spring context, and on WireMock for what needs a real connection. */
class CatalogTest {
    @RegisterExtension
    final ApiMock apis = ApiMock.onWireMock();

    private final OpenApiClient books =
            apis.client(OpenApiClient.builder().name("books").spec("classpath:api/books.yaml"));

    @Test
    void aSearchFollowsThePages() {
        apis.when("search").returns(Map.of("books", List.of(apis.make("Book", 1)), "nextPageToken", "2"));
        apis.when(Calls.to("search").param("pageToken", "2")).returns(Map.of("books", List.of(apis.make("Book", 2))));

        assertThat(TypedClients.create(books, Catalog.class).search("a")).hasSize(2);
    }

    @Test
    void aSlowCatalogMeetsTheDeadline() {
        apis.when("getBook").answer(Answer.example().after(Duration.ofSeconds(2)));

        assertThatThrownBy(books.operation("getBook")
                        .param("id", 7)
                        .timeout(Duration.ofMillis(200))
                        .blocking()::execute)
                .isInstanceOf(CallTimeoutException.class);
    }
}
