package dev.openapiclient.document;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.support.Internal;
import io.swagger.v3.core.util.Json31;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.SpecVersion;
import io.swagger.v3.parser.OpenAPIV3Parser;
import io.swagger.v3.parser.core.models.ParseOptions;
import io.swagger.v3.parser.core.models.SwaggerParseResult;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** All use of swagger-parser: its findings, and its model in and out. It is given a bundled document and reads nothing. */
@Internal
public final class SwaggerModel {
    /** What swagger-parser, which knows 3.1, says of the additions of 3.2. */
    private static final Pattern ONLY_IN_32 = Pattern.compile(
            ".*(\\$self|[. ](query|additionalOperations|itemSchema|prefixEncoding|itemEncoding|mediaTypes|name|summary|description|parent|kind|dataValue|serializedValue|nodeType|defaultMapping|deviceAuthorization|oauth2MetadataUrl|deprecated|encoding|\\$ref|allowReserved)) is unexpected"
                    + "|.*responses.*\\.description is missing|.*\\.in is not of type.*|.*\\.style is not of type.*|.*\\.responses is missing");

    private SwaggerModel() {}

    /** A new model of the document. Of 3.2 it holds what 3.1 has too. */
    public static OpenAPI view(Document document) {
        SwaggerParseResult result = parse(document);
        if (result.getOpenAPI() == null) {
            throw new DocumentFlaw("swagger-parser cannot read it: " + result.getMessages());
        }
        return result.getOpenAPI();
    }

    public static String text(OpenAPI model) {
        boolean is31 = model.getSpecVersion() == SpecVersion.V31
                || String.valueOf(model.getOpenapi()).startsWith("3.1");
        return (is31 ? Json31.mapper() : io.swagger.v3.core.util.Json.mapper())
                .valueToTree(model)
                .toString();
    }

    static List<String> findings(Document document) {
        Stream<String> messages = requireNonNullElse(parse(document).getMessages(), List.<String>of()).stream()
                .filter(message -> document.minorVersion() < 2
                        || !ONLY_IN_32.matcher(message).matches());
        return Stream.concat(document.warnings().stream(), messages).distinct().toList();
    }

    private static SwaggerParseResult parse(Document document) {
        ObjectNode tree = (ObjectNode) Syntax.JSON.readTree(document.json);
        tree.put("openapi", document.minorVersion() == 0 ? "3.0.4" : "3.1.1");
        ParseOptions options = new ParseOptions();
        options.setResolve(false);
        try {
            // Jackson 2 reads the text here, because the parser's own reader rounds decimals.
            var node = io.swagger.v3.core.util.Json.mapper()
                    .reader()
                    .with(com.fasterxml.jackson.databind.DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
                    .readTree(tree.toString());
            return new OpenAPIV3Parser().parseJsonNode(null, node, options);
        } catch (IOException | RuntimeException failure) {
            return SwaggerParseResult.ofError("swagger-parser failed: " + failure);
        }
    }
}
