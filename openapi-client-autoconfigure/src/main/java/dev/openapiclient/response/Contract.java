package dev.openapiclient.response;

import dev.openapiclient.codec.Codecs;
import dev.openapiclient.codec.Trees;
import dev.openapiclient.error.DecodingException;
import dev.openapiclient.error.Violation;
import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.operation.Responses;
import dev.openapiclient.request.Masking;
import dev.openapiclient.schema.Checking;
import dev.openapiclient.schema.Coercion;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.settings.Validation;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.validation.Outline;
import dev.openapiclient.validation.Recording;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tools.jackson.databind.JsonNode;

/** Holds responses to the document. */
@Internal
public final class Contract {
    public static final Setting<List<Consumer<ContractViolation>>> LISTENERS = Setting.list("violation-listeners");

    /** Whoever asks for one of these may never want the body parsed. */
    private static final Set<Type> UNPARSED =
            Set.of(ApiResponse.class, Void.class, byte[].class, String.class, Resource.class);

    private static final Log LOG = LogFactory.getLog(Contract.class);

    private Contract() {}

    /** Whether this response is one to check. */
    static boolean samples(ApiResponse response) {
        Settings settings = response.request().settings();
        return settings.get(Setting.RESPONSE_VALIDATION) != Validation.OFF
                && !response.request().plan().isRaw()
                && ThreadLocalRandom.current().nextDouble() < settings.get(Setting.RESPONSE_SAMPLE_RATE);
    }

    /**
     * The response, once it has been checked as the settings say. JSON is checked and read in one pass.
     *
     * @param type what the body of a success is likely to be read as
     * @param xsds gives the compiled schema for the location in {@code validation.xsd}
     */
    public static Mono<ApiResponse> hold(ApiResponse response, Type type, Function<String, Xsd> xsds) {
        if (!samples(response)) {
            return Mono.just(response);
        }
        MediaType given = response.contentType();
        boolean json = given != null && MediaTypes.isJson(given);
        Mono<ApiResponse> checked = Mono.fromSupplier(() -> {
            Recording recording = new Recording();
            ApiResponse read = given != null && json ? record(response, given, type, recording) : response;
            enforce(response, check(response, recording, xsds));
            return read;
        });
        // The JDK's XML validator reads files of its own.
        return json || response.request().settings().find(Setting.RESPONSE_XSD) == null
                ? checked
                : checked.subscribeOn(Schedulers.boundedElastic());
    }

    private static ApiResponse record(ApiResponse response, MediaType json, Type type, Recording recording) {
        if (response.status().is2xxSuccessful() && !UNPARSED.contains(type)) {
            return response.readAhead(type, recording);
        }
        if (Trees.isUtf8(json) && !hasParser(response, json)) {
            recording.read(response.value());
        }
        return response;
    }

    /** Reports the violations, if there are any, and throws if the settings say so. */
    static void enforce(ApiResponse response, List<Violation> violations) {
        if (violations.isEmpty()) {
            return;
        }
        Settings settings = response.request().settings();
        Masking masking = response.request().masking();
        ContractViolation violation = new ContractViolation(
                response,
                violations.stream()
                        .map(each -> new Violation(
                                each.location(), masking.text(each.pointer()), masking.text(each.message())))
                        .toList());
        for (Consumer<ContractViolation> listener : settings.get(LISTENERS)) {
            try {
                listener.accept(violation);
            } catch (RuntimeException | LinkageError | StackOverflowError failure) {
                LOG.warn("A listener for contract violations failed", failure);
            }
        }
        ContractViolationException failure = new ContractViolationException(violation);
        if (settings.get(Setting.RESPONSE_VALIDATION) == Validation.FAIL) {
            throw failure;
        }
        LOG.warn(failure.getMessage());
    }

    /**
     * What the document has against the status, the content type, the headers and the body.
     *
     * @param read what was noted down of the body
     */
    private static List<Violation> check(ApiResponse response, Recording read, Function<String, Xsd> xsds) {
        Plan plan = response.request().plan();
        List<Violation> violations = new ArrayList<>(checkHead(
                plan,
                response.status().value(),
                response.headers(),
                Checking.response(response.request().settings())));
        Responses.Declared declared =
                plan.responses().forStatus(response.status().value());
        boolean bodiless = response.request().method().equals(HttpMethod.HEAD)
                || response.status().value() == 204
                || response.status().value() == 304;
        if (declared == null || response.isStreaming() || bodiless) {
            return violations;
        }
        MediaType type = response.contentType();
        Content content = type == null ? null : Content.covering(declared.contents(), type);
        if (response.body().length == 0 && !declared.contents().isEmpty()) {
            if ((content == null ? declared.contents() : List.of(content))
                    .stream()
                            .noneMatch(each -> each.schema().types().isEmpty()
                                    || each.schema().is("string"))) {
                violations.add(new Violation("body", "", "is missing"));
            }
        } else if (type == null && !declared.contents().isEmpty()) {
            violations.add(new Violation("header.Content-Type", "", "is missing"));
        } else if (type != null && content != null && !isSurelyValid(response, content, read)) {
            violations.addAll(checkBody(response, type, content, xsds));
        }
        return violations;
    }

    /** What the document has against a status and its headers. */
    public static List<Violation> checkHead(Plan plan, int status, HttpHeaders headers) {
        return checkHead(plan, status, headers, Checking.of(Direction.RESPONSE));
    }

    /** What the document has against a status and its headers. */
    public static List<Violation> checkHead(Plan plan, int status, HttpHeaders headers, Checking checking) {
        Responses.Declared declared = plan.responses().forStatus(status);
        if (declared == null) {
            return plan.responses().all().isEmpty()
                    ? List.of()
                    : List.of(new Violation(
                            "status",
                            "",
                            status + " is not declared. Declared: "
                                    + plan.responses().all().stream()
                                            .map(Responses.Declared::key)
                                            .collect(Collectors.joining(", "))));
        }
        List<Violation> violations = new ArrayList<>();
        MediaType type = MediaTypes.parse(headers.getFirst(HttpHeaders.CONTENT_TYPE));
        if (type != null && !declared.contents().isEmpty() && Content.covering(declared.contents(), type) == null) {
            violations.add(new Violation(
                    "header.Content-Type",
                    "",
                    type.getType() + "/" + type.getSubtype() + " is not declared. Declared: "
                            + declared.contents().stream()
                                    .map(each -> each.type().toString())
                                    .collect(Collectors.joining(", "))));
        }
        declared.node().path("headers").forEachEntry((name, listed) -> {
            JsonNode header = plan.catalog().document().resolveIfPossible(listed);
            Schema schema = plan.catalog().schemas().of(header.path("schema"), name);
            String value = headers.getFirst(name);
            if (value == null
                    && Json.isTrue(header.path("required"))
                    && !name.equalsIgnoreCase(HttpHeaders.CONTENT_TYPE)) {
                violations.add(new Violation("header." + name, "", "is required"));
            } else if (value != null && !schema.is("object") && !schema.format().startsWith("date")) {
                JsonNode given = schema.is("array")
                        ? Json.MAPPER.valueToTree(headers.getValuesAsList(name))
                        : Json.NODES.stringNode(value);
                violations.addAll(schema.validate(Coercion.textual(given, schema), checking, "header." + name));
            }
        });
        return violations;
    }

    private static boolean hasParser(ApiResponse response, MediaType type) {
        return Codecs.find(response.request().settings(), Codecs.PARSERS, type) != null;
    }

    private static boolean isSurelyValid(ApiResponse response, Content content, Recording read) {
        return read.satisfies(Outline.of(
                content.schema(), Checking.response(response.request().settings())));
    }

    private static List<Violation> checkBody(
            ApiResponse response, MediaType type, Content content, Function<String, Xsd> xsds) {
        Settings settings = response.request().settings();
        Schema schema = content.schema();
        Checking checking = Checking.response(settings);
        String xsd = settings.find(Setting.RESPONSE_XSD);
        try {
            if (xsd != null && MediaTypes.isXml(type) && response.status().is2xxSuccessful()) {
                return xsds.apply(xsd).check(response.body(), type.getCharset());
            }
            boolean opaque = schema.isBinary() || (schema.is("string") && !MediaTypes.isJson(type));
            JsonNode tree = opaque
                    ? null
                    : hasParser(response, type) ? response.json() : Trees.read(response.value(), type, schema);
            if (tree == null) {
                return opaque && !schema.isBinary() && MediaTypes.isText(type)
                        ? schema.validate(Json.NODES.stringNode(response.text()), checking, "body")
                        : List.of();
            }
            boolean lines = !schema.is("array") && (MediaTypes.isJsonLines(type) || MediaTypes.isJsonSequence(type));
            return lines ? schema.validateEach(tree, checking, "body") : schema.validate(tree, checking, "body");
        } catch (IllegalArgumentException | DecodingException malformed) {
            return List.of(new Violation(
                    "body",
                    "",
                    malformed instanceof DecodingException
                            ? "cannot be parsed"
                            : String.valueOf(malformed.getMessage())));
        }
    }
}
