package dev.openapiclient.typed

import dev.openapiclient.OpenApiClient
import dev.openapiclient.awaitExecute
import dev.openapiclient.awaitRetrieve
import dev.openapiclient.awaitRetrieveOrNull
import dev.openapiclient.error.DecodingException
import dev.openapiclient.error.HttpStatusException
import dev.openapiclient.paginateAsFlow
import dev.openapiclient.response.Outcome
import dev.openapiclient.settings.Setting
import dev.openapiclient.streamAsFlow
import dev.openapiclient.testing.Loopback
import dev.openapiclient.testing.WithServer
import java.io.IOException
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.awaitility.Awaitility.await
import org.junit.jupiter.api.Test
import org.springframework.http.ResponseEntity
import org.springframework.web.bind.annotation.PathVariable
import org.springframework.web.service.annotation.GetExchange
import tools.jackson.module.kotlin.jacksonMapperBuilder

class KotlinTest : WithServer() {
    @JvmInline
    value class BookId(val value: Long)

    @JvmInline
    value class Text(val value: String) {
        init {
            require(value != "bad") { "not that" }
        }
    }

    data class Novel(val id: BookId? = null, val title: String)

    data class Search(val q: Text?, @param:Param("page_size") val size: Int = 20, val top: Int? = null)

    interface Books {
        suspend fun getBook(id: BookId): Novel

        @Operation("getBook")
        suspend fun find(id: Long): Novel?

        @Operation("getBook")
        fun findNow(id: BookId): Novel?

        @Operation("getBook")
        fun getNow(id: Long): Novel

        @GetExchange("/books/{number}")
        suspend fun entity(@PathVariable number: Long): ResponseEntity<Novel>?

        suspend fun search(q: Text? = null, pageSize: Int = 5): List<Novel>

        @Operation("search", paginate = true)
        fun all(search: Search): Flow<Novel>

        @Operation("search")
        suspend fun later(pageSize: BookId?): Flow<Novel>

        suspend fun addBook(draft: Novel): Novel

        suspend fun deleteBook(id: Long)

        suspend fun title(id: Long = 7): String = find(id)?.title ?: "none"
    }

    interface Values {
        @Operation("text")
        suspend fun suspended(): Text

        @Operation("text")
        fun direct(): Text

        @Operation("number")
        suspend fun count(ids: List<BookId>): BookId

        @Operation("number")
        fun maybe(): BookId?
    }

    data class Reader(val firstName: String, val isActive: Boolean, val cardId: BookId, val visitCount: Int = 3)

    sealed interface Loan

    data class Granted(val dueDay: Int) : Loan

    data class Refused(val reason: String) : Loan

    interface Desk {
        suspend fun join(reader: Reader): Reader

        suspend fun borrow(): Loan
    }

    interface Misfits {
        suspend fun getBook(id: BookId?): Novel

        suspend fun search(query: String): Flow<Int>

        fun deleteBook(id: ULong)
    }

    private val emma = Novel(BookId(7), "Emma")
    private val one = Loopback.json(200, """{"id":7,"title":"Emma"}""")
    private val list = Loopback.json(200, """[{"id":7,"title":"Emma"}]""")
    private val firstPage = Loopback.json(200, """[{"id":7,"title":"Emma"}]""", "Link: </books?p=2>; rel=next")

    private fun client(builder: OpenApiClient.Builder = books()) = build(builder.jsonMapper(jacksonMapperBuilder().build()))

    private fun api(builder: OpenApiClient.Builder = books()) = TypedClients.create(client(builder), Books::class.java)

    @Test
    fun suspendingFunctionsTakeValueClassesDataClassesAndDefaults(): Unit = runBlocking {
        val books = api()
        server.reply(one, list, list, one, one, Loopback.status(204), one)
        assertThat(books.getBook(BookId(7))).isEqualTo(emma)
        assertThat(books.search()).containsExactly(emma)
        assertThat(books.search(Text("a"), 9)).containsExactly(emma)
        assertThat(books.entity(8)?.body).isEqualTo(emma)
        assertThat(books.addBook(Novel(title = "Emma"))).isEqualTo(emma)
        assertThat(server.last().text()).isEqualTo("""{"title":"Emma"}""")
        assertThat(books.deleteBook(3)).isEqualTo(Unit)
        assertThat(books.title()).isEqualTo("Emma")
        assertThat(server.targets()).containsExactly(
            "/books/7", "/books?page_size=5", "/books?q=a&page_size=9", "/books/8", "/books", "/books/3", "/books/7")
    }

    @Test
    fun aFlowGivesItemsAndPages(): Unit = runBlocking {
        val books = api()
        server.reply(firstPage, list)
        assertThat(books.all(Search(Text("a"), top = 2)).toList()).containsExactly(emma, emma)
        assertThat(books.later(BookId(4)).first()).isEqualTo(emma)
        assertThat(server.targets()).containsExactly("/books?q=a&page_size=20&%24top=2", "/books?p=2", "/books?page_size=4")
    }

    @Test
    fun aNullableResultIsAsOptionalAndAnotherIsNeverNull() {
        val books = api()
        server.reply(Loopback.status(404))
        assertThat(runBlocking { books.find(1) }).isNull()
        assertThat(runBlocking { books.entity(1) }).isNull()
        assertThat(books.findNow(BookId(1))).isNull()
        assertThatThrownBy { runBlocking { books.getBook(BookId(1)) } }.isInstanceOf(HttpStatusException.NotFound::class.java)
        server.reply(Loopback.status(204))
        assertThatThrownBy { runBlocking { books.getBook(BookId(1)) } }.hasMessageContaining("Make the result nullable")
        assertThatThrownBy { books.getNow(1) }.hasMessageContaining("Client 'books', operation 'getBook': there is no body")
    }

    @Test
    fun aValueClassIsAResultAndKeepsItsChecks(): Unit = runBlocking {
        val values = TypedClients.create(client(spec("""
            openapi: 3.1.1
            paths:
              /text: {get: {operationId: text, responses: {'200': {content: {application/json: {schema: {type: string}}}}}}}
              /number:
                get:
                  operationId: number
                  parameters: [{name: ids, in: query, schema: {type: array, items: {type: integer}}}]
                  responses: {'200': {content: {application/json: {schema: {type: integer}}}}}
            """.trimIndent())), Values::class.java)
        val text = Loopback.json(200, "\"a\"")
        val number = Loopback.json(200, "4")
        server.reply(text, text, number, number, Loopback.json(200, "\"bad\""))
        assertThat(values.suspended().value).isEqualTo("a")
        assertThat(values.direct().value).isEqualTo("a")
        assertThat(values.count(listOf(BookId(1), BookId(2))).value).isEqualTo(4)
        assertThat(server.last().target()).isEqualTo("/number?ids=1&ids=2")
        assertThat(values.maybe()?.value).isEqualTo(4)
        assertThatThrownBy { values.direct() }.hasMessage("not that")
    }

    @Test
    fun dataClassesAndSealedInterfacesFollowTheSchema(): Unit = runBlocking {
        val desk = TypedClients.create(client(spec("""
            openapi: 3.1.1
            paths:
              /readers:
                post:
                  operationId: join
                  requestBody:
                    content: &reader
                      application/json:
                        schema:
                          required: [first_name, is_active]
                          properties:
                            first_name: {type: string}
                            is_active: {type: boolean}
                            card_id: {type: integer}
                            visit_count: {type: integer}
                  responses: {'200': {content: *reader}}
              /loans:
                post:
                  operationId: borrow
                  responses:
                    '200':
                      content:
                        application/json:
                          schema:
                            oneOf:
                              - {title: Granted, required: [due_day], properties: {due_day: {type: integer}}}
                              - {title: Refused, required: [reason], properties: {reason: {type: string}}}
            """.trimIndent())), Desk::class.java)
        val ann = Reader("Ann", true, BookId(5))
        server.reply(
            Loopback.json(200, """{"first_name":"Ann","is_active":true,"card_id":5}"""),
            Loopback.json(200, """{"due_day":9}"""),
            Loopback.json(200, """{"first_name":null,"is_active":true,"card_id":5}"""))
        assertThat(desk.join(ann)).isEqualTo(ann)
        assertThat(server.last().text()).isEqualTo("""{"first_name":"Ann","is_active":true,"card_id":5,"visit_count":3}""")
        assertThat(desk.borrow()).isEqualTo(Granted(9))
        assertThatThrownBy { runBlocking { desk.join(ann) } }.isInstanceOf(DecodingException::class.java)
    }

    @Test
    fun cancellingTheCoroutineEndsTheCall(): Unit = runBlocking {
        val books = api()
        server.reply(Loopback.silence())
        val job = launch(Dispatchers.Default) { books.find(1) }
        await().until { server.requests.size == 1 }
        job.cancelAndJoin()
        await().until { server.closed.get() == 1 }
        assertThat(job.isCancelled).isTrue()
    }

    @Test
    fun aCheckedExceptionArrivesAsItIs() {
        val books = api(books().onStatus(409, Outcome.error(IOException("held"))))
        server.reply(Loopback.status(409))
        assertThatThrownBy { runBlocking { books.find(1) } }.isInstanceOf(IOException::class.java)
    }

    @Test
    fun aLazyDocumentIsAwaited(): Unit = runBlocking {
        server.reply(one, list)
        assertThat(api(books().set(Setting.DOCUMENT_LAZY, true)).find(7)).isEqualTo(emma)
        assertThat(api(books().set(Setting.DOCUMENT_LAZY, true)).all(Search(null)).toList()).containsExactly(emma)
    }

    @Test
    fun mismatchesHaveKotlinsOwnNames() {
        assertThatThrownBy { TypedClients.create(client(), Misfits::class.java) }.hasMessageContainingAll(
            "- getBook: the parameter 'id' is required, and its argument is optional",
            "- search: no parameter 'query'",
            "- search: the result is Integer, and the document has object",
            "- deleteBook: kotlin.ULong cannot be an argument or a result")
    }

    @Test
    fun aCallHasSuspendingEndings(): Unit = runBlocking {
        val books = client()
        val call = books.operation("getBook").param("id", BookId(7))
        server.reply(one, list, list, firstPage, list, Loopback.status(204))
        assertThat(call.awaitRetrieve<Novel>()).isEqualTo(emma)
        assertThat(server.last().target()).isEqualTo("/books/7")
        assertThat(books.operation("search").awaitRetrieve<List<Novel>>()).containsExactly(emma)
        assertThat(books.operation("search").streamAsFlow<Novel>().toList()).containsExactly(emma)
        assertThat(books.operation("search").paginateAsFlow<Novel>().toList()).containsExactly(emma, emma)
        assertThat(call.awaitRetrieveOrNull<Novel>()).isNull()
        assertThat(call.awaitRetrieve<Unit>()).isEqualTo(Unit)
        assertThat(call.awaitExecute().status().value()).isEqualTo(204)
        assertThatThrownBy { runBlocking { call.awaitRetrieve<Novel>() } }.hasMessageContaining("awaitRetrieveOrNull")
    }
}
