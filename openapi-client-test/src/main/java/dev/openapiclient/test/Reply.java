package dev.openapiclient.test;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.codec.Trees;
import dev.openapiclient.error.Violation;
import dev.openapiclient.example.Examples;
import dev.openapiclient.mapping.ValueMapper;
import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.operation.Responses;
import dev.openapiclient.operation.Style;
import dev.openapiclient.paging.Conventions;
import dev.openapiclient.request.ExampleInputs;
import dev.openapiclient.request.Requests;
import dev.openapiclient.response.Contract;
import dev.openapiclient.response.Items;
import dev.openapiclient.schema.Checking;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Model;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.support.Names;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.codec.ServerSentEvent;
import reactor.core.publisher.Flux;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** An answer as the bytes that one operation's server would send. Making one checks it against the document. */
final class Reply {
    private static final int OPTIONAL_DEPTH = 3;

    final int status;
    final HttpHeaders headers = new HttpHeaders();
    final Flux<byte[]> body;

    private final Answer answer;
    private final Plan plan;
    private final ValueMapper mapper;
    private final Checking checking;

    /** @throws AssertionError if it breaks the document and does not mean to */
    Reply(Answer answer, Plan plan, Settings settings, ValueMapper mapper) {
        this.answer = answer;
        this.plan = plan;
        this.mapper = mapper.with(settings).writing(Direction.RESPONSE, false);
        this.checking = Checking.response(settings);
        this.status = answer.shape.status() != 0
                ? answer.shape.status()
                : plan.responses().successes().stream()
                        .map(Responses.Declared::key)
                        .filter(key -> key.matches("\\d+"))
                        .mapToInt(Integer::parseInt)
                        .findFirst()
                        .orElse(200);
        answer.shape.headers().forEach(headers::set);
        Responses.Declared declared = plan.responses().forStatus(status);
        if (declared != null) {
            fillRequiredHeaders(declared);
        }
        check(Contract.checkHead(plan, status, headers));
        Content content = content(declared == null ? List.of() : declared.contents());
        boolean given =
                answer.source != null && (answer.kind == Answer.Kind.VALUE || answer.kind == Answer.Kind.STREAM);
        if (content == null && given && declared != null) {
            check(List.of(new Violation("body", "", "status " + status + " has none")));
        }
        boolean bodiless = !given && (content == null || answer.kind == Answer.Kind.VALUE);
        Schema any = plan.catalog().schemas().any();
        this.body = bodiless
                ? Flux.empty()
                : write(content != null ? content : new Content(MediaType.ALL, any, any, Json.MISSING), settings);
    }

    /** @throws AssertionError if the answer breaks the document. The items of a stream are checked as they are emitted */
    @SuppressWarnings("CheckReturnValue")
    static void check(Answer answer, Plan plan, Settings settings, ValueMapper mapper) {
        new Reply(answer, plan, settings, mapper);
    }

    static JsonNode generate(Schema schema, long seed) {
        return Examples.seeded(Direction.RESPONSE, seed).make(schema, List.of(), OPTIONAL_DEPTH, value -> true);
    }

    private @Nullable Content content(List<Content> declared) {
        MediaType chosen = headers.getContentType();
        return chosen != null
                ? Content.covering(declared, chosen)
                : declared.stream()
                        .min(Comparator.comparing(
                                each -> answer.kind == Answer.Kind.STREAM && !Items.isSequence(each.type())))
                        .orElse(null);
    }

    private void fillRequiredHeaders(Responses.Declared declared) {
        declared.node().path("headers").forEachEntry((name, listed) -> {
            JsonNode header = plan.catalog().document().resolveIfPossible(listed);
            if (Json.isTrue(header.path("required"))
                    && !headers.containsHeader(name)
                    && !name.equalsIgnoreCase(HttpHeaders.CONTENT_TYPE)) {
                JsonNode value = generate(plan.catalog().schemas().of(header.path("schema"), name), 0);
                headers.set(name, value.isArray() ? String.join(",", Json.texts(value)) : Style.text(value));
            }
        });
    }

    private Flux<byte[]> write(Content content, Settings settings) {
        Object source = answer.source;
        MediaType type = requireNonNullElse(
                headers.getContentType(),
                content.type().isConcrete()
                        ? content.type()
                        : source instanceof byte[] ? MediaType.APPLICATION_OCTET_STREAM : MediaType.APPLICATION_JSON);
        headers.setContentType(type);
        if (answer.kind == Answer.Kind.STREAM) {
            return stream(Flux.from((Publisher<?>) requireNonNull(source)), content, type);
        }
        if (answer.kind == Answer.Kind.VALUE
                && (source instanceof byte[]
                        || (source instanceof String
                                && !(MediaTypes.isJson(type) && content.schema().is("string"))))) {
            return Flux.just(readyMade(
                    source instanceof byte[] bytes ? bytes : source.toString().getBytes(MediaTypes.charset(type)),
                    content,
                    type));
        }
        JsonNode given =
                answer.kind == Answer.Kind.VALUE ? mapper.toTree(source, content.schema()) : made(content, settings);
        JsonNode data = overridden(given, content.schema());
        if (answer.kind != Answer.Kind.VALUE && !(source instanceof String)) {
            Conventions.markLast(plan, settings, given, data, headers);
        }
        if (Items.isSequence(type)) {
            // All items are known, so they are checked now.
            return Flux.fromIterable((data.isArray() ? data.valueStream() : Stream.of(data))
                    .map(item -> frame(item, content, type).getBytes(UTF_8))
                    .toList());
        }
        check(content.schema().validate(data, checking, "body"));
        try {
            return Flux.just(Requests.write(data, content, type, mapper));
        } catch (IllegalArgumentException unwritable) {
            throw new AssertionError("The answer for '" + plan.id() + "' " + unwritable.getMessage(), unwritable);
        }
    }

    private byte[] readyMade(byte[] bytes, Content content, MediaType type) {
        try {
            JsonNode data = content.schema().isBinary() || content.schema().is("string") || Items.isSequence(type)
                    ? null
                    : Trees.read(bytes, type, content.schema());
            check(data == null ? List.of() : content.schema().validate(data, checking, "body"));
        } catch (IllegalArgumentException malformed) {
            check(List.of(new Violation("body", "", String.valueOf(malformed.getMessage()))));
        }
        return bytes;
    }

    private JsonNode made(Content content, Settings settings) {
        Map<String, JsonNode> examples =
                ExampleInputs.documented(content.node(), plan.catalog().document());
        if (answer.source instanceof String name) {
            return Optional.ofNullable(examples.get(name))
                    .orElseThrow(() -> new AssertionError("Status " + status + " of '" + plan.id()
                            + "' has no example '" + name + "'. " + Names.suggest(name, examples.keySet())));
        }
        JsonNode data = answer.source instanceof Long seed
                ? generate(content.schema(), seed)
                : Examples.documented(Direction.RESPONSE)
                        .make(content.schema(), List.copyOf(examples.values()), OPTIONAL_DEPTH, value -> true);
        // The same page would come again and again, so it is made the last one.
        return data instanceof ObjectNode page
                ? page.deepCopy()
                        .without(Conventions.onwardMembers(plan, settings).stream()
                                .filter(name -> !content.schema().required().contains(name))
                                .toList())
                : data;
    }

    private JsonNode overridden(JsonNode original, Schema schema) {
        JsonNode data = original.deepCopy();
        answer.shape.overrides().forEach((member, value) -> {
            JsonPointer pointer = JsonPointer.compile(member.startsWith("/") ? member : Json.step(member));
            Model parent = mapper.model(data, schema, Direction.RESPONSE);
            for (JsonPointer step = pointer.head(); !step.matches(); step = step.tail()) {
                parent = parent.json().isArray()
                        ? parent.get(step.getMatchingIndex())
                        : parent.get(step.getMatchingProperty());
            }
            String name = pointer.last().getMatchingProperty();
            Set<String> declared = parent.schema().memberNames();
            if (!declared.isEmpty()
                    && Names.spellings(name, declared).isEmpty()
                    && parent.schema().keyword("additionalProperties").isMissingNode()) {
                check(List.of(new Violation(
                        "body", pointer.toString(), "is not declared. " + Names.suggest(name, declared))));
            }
            if (data.at(pointer.head()) instanceof ArrayNode list) {
                list.set(
                        pointer.last().getMatchingIndex(),
                        mapper.toTree(value.orElse(null), parent.schema().items()));
            } else {
                data.withObject(pointer.head()).setAll((ObjectNode)
                        parent.with(name, value.orElse(null)).json());
            }
        });
        return data;
    }

    private Flux<byte[]> stream(Flux<?> items, Content content, MediaType type) {
        Flux<String> texts = items.map(item -> frame(item, content, type));
        return (Items.isSequence(type)
                        ? texts
                        : texts.index((index, text) -> (index == 0 ? "" : ",") + text)
                                .startWith("[")
                                .concatWithValues("]"))
                .map(text -> text.getBytes(UTF_8));
    }

    private String frame(Object item, Content content, MediaType type) {
        return MediaTypes.isEvents(type)
                ? event(item, content.itemSchema())
                : (MediaTypes.isJsonSequence(type) ? "\u001E" : "") + checked(item, content.itemSchema()) + "\n";
    }

    private String event(Object item, Schema schema) {
        boolean whole = item instanceof JsonNode node
                && node.path("data").isString()
                && schema.property("data").is("string");
        ServerSentEvent<?> event = item instanceof ServerSentEvent<?> given
                ? given
                : ServerSentEvent.builder(whole ? ((JsonNode) item).get("data").stringValue() : item)
                        .build();
        // OpenAPI 3.2 describes the whole event, and its data as text.
        Schema dataSchema = schema.property("data").is("string")
                ? plan.catalog().schemas().of(schema.property("data").keyword("contentSchema"), "Data")
                : schema.is("string") ? plan.catalog().schemas().any() : schema;
        String data = event.data() instanceof String text
                ? text
                : checked(event.data(), dataSchema).toString();
        return (event.id() == null ? "" : "id: " + event.id() + "\n")
                + (event.event() == null ? "" : "event: " + event.event() + "\n") + "data: "
                + data.replace("\n", "\ndata: ") + "\n\n";
    }

    private JsonNode checked(@Nullable Object item, Schema schema) {
        JsonNode data = mapper.toTree(item, schema);
        check(schema.validate(data, checking, "item"));
        return data;
    }

    private void check(List<Violation> violations) {
        // Any server, or a proxy before it, may be busy or broken, though few documents say so.
        boolean excused =
                (status == 429 || status / 100 == 5) && plan.responses().forStatus(status) == null;
        if (answer.shape.checked() && !excused && !violations.isEmpty()) {
            throw new AssertionError("The answer for '" + plan.id() + "' breaks the document: "
                    + Violation.describe(violations) + "\nIf the test means that, add unchecked().");
        }
    }
}
