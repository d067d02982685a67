package dev.openapiclient.scaffold;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.testing.WithServer;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

/** For tests that scaffold a document, compile a user's code against the result, and run it against a server. */
abstract class WithScaffold extends WithServer {
    @TempDir
    Path folder;

    Style style = new Style(false, null);
    String source = "";

    /** A document whose one operation, {@code run}, takes and gives the model {@code Thing}. */
    static String echo(String method, String type, String schemas) {
        return """
                openapi: 3.1.1
                paths:
                  /things:
                    %s:
                      operationId: run
                      requestBody: {required: true, content: {'%s': {schema: {$ref: '#/components/schemas/Thing'}}}}
                      responses: {'200': {content: {application/json: {schema: {$ref: '#/components/schemas/Thing'}}}}}
                components:
                  schemas:
                """.formatted(method, type) + schemas.indent(4);
    }

    static String echo(String schemas) {
        return echo("post", "application/json", schemas);
    }

    /** @param statements the body of a method that has the interface as {@code api} and returns something */
    Object run(String document, String statements) throws Exception {
        OpenApiClient client = build(spec(document));
        Catalog catalog = client.core().catalog();
        Compiled compiled = Compiled.of(
                client,
                catalog.usablePlans(catalog.operations().stream()).toList(),
                style,
                "public static Object run(Api api) throws Exception {" + statements + "}",
                Files.createTempDirectory(folder, "run"));
        source = compiled.source();
        try {
            return compiled.type()
                    .getClassLoader()
                    .loadClass("shop.Usage")
                    .getMethod("run", compiled.type())
                    .invoke(null, compiled.api());
        } catch (InvocationTargetException wrapped) {
            throw (Exception) wrapped.getCause();
        }
    }

    String source(String document) throws Exception {
        run(document, "return null;");
        return source;
    }
}
