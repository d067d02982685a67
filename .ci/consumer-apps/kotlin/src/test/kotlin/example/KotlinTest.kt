package example

import dev.openapiclient.OpenApiClient
import dev.openapiclient.test.Answer
import dev.openapiclient.test.ApiMock
import dev.openapiclient.test.Calls
import dev.openapiclient.test.OpenApiClientTest
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.springframework.beans.factory.annotation.Autowired

@OpenApiClientTest(properties = ["openapi.clients.books.spec=classpath:books.yaml"])
class KotlinTest @Autowired constructor(val apis: ApiMock, val books: Books, val shelf: Shelf, val client: OpenApiClient) {
    @Test
    fun theDocumentedCodeRuns(): Unit = runBlocking {
        val emma = Book(BookId(7), "Emma")
        apis.`when`("getBook").answer(Answer.status(404))
        apis.`when`(Calls.to("getBook").param("id", 7)).returns(emma)
        apis.`when`(Calls.to("search").param("page_size", 20)).returns(listOf(emma))
        apis.`when`("deleteBook").answer(Answer.status(204))

        assertThat(books.getBook(BookId(7))).isEqualTo(emma)
        assertThat(books.findBook(BookId(8))).isNull()
        assertThat(books.search().toList()).containsExactly(emma)
        books.deleteBook(BookId(7))
        assertThat(shelf.title(BookId(8))).isEqualTo("none")
        assertThat(title(client, 7)).isEqualTo("Emma")
    }
}
