package dev.openapiclient.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.error.Violation;
import dev.openapiclient.settings.Setting;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.AfterEach;

/** For tests that send to a server of their own. */
public abstract class WithServer {
    protected final Loopback server = new Loopback();

    private final List<OpenApiClient> clients = new ArrayList<>();

    /** The book of books.yaml. */
    public record Book(Long id, String title) {}

    /** A builder for books.yaml that does not wait long between attempts. */
    protected OpenApiClient.Builder books() {
        return spec("classpath:books.yaml").name("books");
    }

    protected OpenApiClient.Builder spec(String spec) {
        return OpenApiClient.builder()
                .spec(spec)
                .baseUrl(server.url())
                .set(Setting.RETRY_INITIAL_DELAY, Duration.ofMillis(1));
    }

    protected OpenApiClient build(OpenApiClient.Builder builder) {
        OpenApiClient client = builder.build();
        clients.add(client);
        return client;
    }

    protected Call getBook(OpenApiClient.Builder builder) {
        return build(builder).operation("getBook").param("id", 7);
    }

    /** A call of the one operation of a document, given as the YAML inside it and any that follows at the top. */
    protected Call operation(String version, String route, String yaml, String rest) {
        String[] parts = route.split(" ");
        return build(spec("openapi: " + version + "\npaths:\n  '" + parts[1] + "':\n    "
                        + parts[0].toLowerCase(Locale.ROOT) + ":\n      operationId: run\n" + yaml.indent(6) + rest))
                .operation("run");
    }

    /** A POST whose body has this media type and this schema. */
    protected Call post(String version, String type, String schema, String rest) {
        return operation(
                version,
                "POST /x",
                "requestBody: {required: true, content: {'" + type + "': " + schema.replace('\n', ' ') + "}}",
                rest);
    }

    /** A GET whose answer has this media type and this schema. */
    protected Call get(String type, String schema, String rest) {
        return operation(
                "3.1.1",
                "GET /x",
                "responses: {'200': {content: {'" + type + "': " + schema.replace('\n', ' ') + "}}}",
                rest);
    }

    protected Loopback.Request sent(Call call) {
        call.blocking().execute();
        return server.last();
    }

    /** The violations for which the call is refused. Nothing may have been sent. */
    protected List<String> refusals(Call call) {
        int before = server.requests.size();
        InvalidRequestException refusal = catchThrowableOfType(
                InvalidRequestException.class, () -> call.execute().block());
        assertThat(refusal).as("the refusal").isNotNull();
        assertThat(server.requests).hasSize(before);
        return refusal.violations().stream().map(Violation::toString).toList();
    }

    @AfterEach
    void closeAll() {
        clients.forEach(OpenApiClient::close);
        server.close();
    }
}
