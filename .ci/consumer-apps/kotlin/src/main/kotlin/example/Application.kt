package example

import dev.openapiclient.typed.OpenApiInterface
import org.springframework.boot.autoconfigure.SpringBootApplication

@SpringBootApplication(proxyBeanMethods = false)
class Application

@OpenApiInterface("books")
interface Shelf {
    suspend fun getBook(id: BookId): Book?

    suspend fun title(id: BookId): String = getBook(id)?.title ?: "none"
}
