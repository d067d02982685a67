package dev.openapiclient.response;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.Scope;
import dev.openapiclient.error.Violation;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Validation;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.support.StaticMessageSource;

class ContractTest extends WithServer {
    private final List<ContractViolation> heard = new CopyOnWriteArrayList<>();
    private final Call call = operation("3.0.4", "GET /x", """
            responses:
              '200':
                headers: {X-Left: {required: true, schema: {type: integer}}}
                content:
                  application/json: {schema: {required: [id, secret], properties: {id: {type: integer}, secret: {writeOnly: true}}}}
                  application/xml: {}
              4XX: {description: Refused}""", "")
            .header("Authorization", "Bearer s3cret")
            .onViolation(heard::add);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            500 | application/json | X-Left: 1 | {}               | status: 500 is not declared. Declared: 200, 4XX
            200 | text/html        | X-Left: 1 | s3cret           | header.Content-Type: text/html is not declared. Declared: application/json, application/xml
            200 | application/json | X-Else: 1 | {"id":1}         | header.X-Left: is required
            200 | application/json | X-Left: a | {"id":1}         | header.X-Left: string found, [integer] expected
            200 | application/json | X-Left: 1 | {"id":"s3cret"}  | body at /id: string found, [integer] expected
            200 | application/json | X-Left: 1 | ''               | body: is missing
            """)
    void aViolationCarriesItsPlaceAndNoValue(int status, String type, String header, String body, String violation) {
        server.reply(Loopback.typed(status, type, body.getBytes(UTF_8), header));
        ContractViolationException failure = catchThrowableOfType(
                ContractViolationException.class, () -> call.set(Setting.RESPONSE_VALIDATION, Validation.FAIL)
                        .blocking()
                        .execute());
        assertThat(failure.violation().violations()).map(Violation::toString).containsExactly(violation);
        assertThat(failure.violation().response().text()).isEqualTo(body);
        assertThat(failure
                        + failure.violation().toString()
                        + failure.violation().request())
                .contains("'run'", "Bearer ******")
                .doesNotContain("s3cret");
    }

    @Test
    void warnOnlyTellsAndTheSampleRateThins() {
        Call warned = call.set(Setting.RESPONSE_VALIDATION, Validation.WARN);
        server.reply(Loopback.json(200, "{\"id\":1}", "X-Left: 1"), Loopback.status(418), Loopback.json(200, "{}"));
        Stream.of(warned, warned, call, warned.set(Setting.RESPONSE_SAMPLE_RATE, 0.0))
                .forEach(this::sent);
        assertThat(heard).isEmpty();
        assertThat(warned.blocking().retrieve(String.class)).isEqualTo("{}");
        assertThat(heard).hasSize(1);
    }

    @Test
    void xmlIsCheckedAgainstAnXsd(@TempDir Path folder) throws IOException {
        Path xsd = Files.writeString(folder.resolve("a.xsd"), """
                <schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"><complexType><sequence><element name="n" type="int"/></sequence></complexType></element></schema>""");
        Call checked = call.set(Setting.RESPONSE_VALIDATION, Validation.FAIL)
                .set(Setting.RESPONSE_XSD, xsd.toUri().toString());
        server.reply(
                Loopback.typed(200, "application/xml", "<a><n>1</n></a>".getBytes(UTF_8), "X-Left: 1"),
                Loopback.typed(200, "application/xml", "<a><n>s3cret</n></a>".getBytes(UTF_8), "X-Left: 1"));
        assertThat(checked.blocking().execute().json().get("n").asInt()).isOne();
        assertThatThrownBy(checked.blocking()::execute)
                .isInstanceOf(ContractViolationException.class)
                .hasMessageContaining("body at /a/n")
                .hasMessageNotContaining("s3cret");
    }

    @Test
    void rulesSeeMergedValuesAndReportWithTheSchema() {
        StaticMessageSource messages = new StaticMessageSource();
        messages.addMessage("exclusive", Locale.getDefault(), "{0} or {1}, not both");
        OpenApiClient books = build(books().messageSource(messages)
                .query("q", "from a default")
                .operation(
                        "search",
                        search -> search.rule(inputs -> {
                            if (inputs.has("q") && inputs.has("$top")) {
                                inputs.reject("exclusive", "q", "$top");
                            }
                        })));
        Scope scope = books.scope("books").rule(inputs -> {
            if (inputs.has("title")) {
                inputs.reject("it's " + inputs.get("title").as(String.class));
            }
        });
        assertThat(refusals(scope.operation("search").param("$top", 1).param("page_size", 101)))
                .containsExactly("rule: q or $top, not both", "query.page_size: must have a maximum value of 100");
        assertThat(refusals(scope.operation("addBook").body(new Book(1L, "taken"))))
                .containsExactly("rule: it's taken");
    }
}
