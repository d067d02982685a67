package dev.openapiclient.response;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.openapiclient.Call;
import dev.openapiclient.error.DecodingException;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.MediaType;

class DecodingTest extends WithServer {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            application/json                         | UTF-8      | {"id":7,"title":"Æ"}
            application/vnd.x+json; charset=latin1   | ISO-8859-1 | {"id":7,"title":"Æ"}
            application/json; charset=UTF-16         | UTF-16     | {"id":7,"title":"Æ"}
            text/plain                               | UTF-8      | {"id":7,"title":"Æ"}
            not a type                               | UTF-8      | {"id":7,"title":"Æ"}
            text/xml                                 | ISO-8859-1 | <?xml version="1.0" encoding="ISO-8859-1"?><b><id>7</id><title>Æ</title><x/></b>
            application/yaml                         | UTF-8      | {id: 7, title: Æ}
            application/x-www-form-urlencoded        | UTF-8      | id=7&title=%C3%86
            """)
    void decodesByContentTypeAndCharset(String type, Charset charset, String body) {
        server.reply(Loopback.typed(200, type, body.getBytes(charset)));
        assertThat(getBook(books()).blocking().retrieve(Book.class)).isEqualTo(new Book(7L, "Æ"));
    }

    @Test
    void textBytesNumbersAndNothing() {
        Call call = getBook(books());
        server.reply(
                Loopback.json(200, "\"a\\\"\""),
                Loopback.json(200, "[0.10000000000000000001]"),
                Loopback.text("text/plain", "42\n"),
                Loopback.text("image/png", "PNG"),
                Loopback.status(204));
        assertThat(call.blocking().retrieve(String.class)).isEqualTo("a\"");
        assertThat(call.blocking().retrieve(new ParameterizedTypeReference<List<Object>>() {}))
                .containsExactly(new BigDecimal("0.10000000000000000001"));
        assertThat(call.blocking().retrieve(Integer.class)).isEqualTo(42);
        assertThat(call.blocking().retrieve(byte[].class)).asString().isEqualTo("PNG");
        assertThat(call.blocking().retrieve(Book.class)).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            application/json | {"title": s3cret}  | not valid JSON at line 1
            application/json | {"id": "s3cret"}   | the value at /id is no Long
            application/json | {"id": 1} s3cret   | not valid JSON
            text/html        | <html>s3cret       | an HTML page
            application/xml  | <!DOCTYPE b [<!ENTITY s3cret SYSTEM "URL">]><b>&s3cret;</b> | DOCTYPE
            """)
    void anUnreadableBodyIsCarriedAndNotQuoted(String type, String template, String reason) {
        String body = template.replace("URL", server.url());
        server.reply(Loopback.text(type, body));
        DecodingException failure = catchThrowableOfType(
                DecodingException.class, () -> getBook(books()).blocking().retrieve(Book.class));
        assertThat(failure)
                .hasMessageContainingAll("'books'", "'getBook'", reason)
                .hasMessageNotContaining("s3cret")
                .hasNoCause();
        assertThat(failure.text()).isEqualTo(body);
        assertThat(failure.contentType()).hasToString(type);
        assertThat(server.requests).hasSize(1);
    }

    @Test
    void aParserOfTheUsersOwnTakesAMediaType() {
        server.reply(Loopback.text("text/csv", "Emma"));
        assertThat(getBook(books().parser(
                                        MediaType.valueOf("text/csv"),
                                        (body, type) -> Map.of("title", new String(body, UTF_8))))
                        .blocking()
                        .retrieve(Book.class)
                        .title())
                .isEqualTo("Emma");
    }
}
