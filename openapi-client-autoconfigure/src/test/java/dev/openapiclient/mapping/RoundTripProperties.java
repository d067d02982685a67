package dev.openapiclient.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.support.Json;
import dev.openapiclient.testing.Loopback;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterContainer;
import org.openapitools.jackson.nullable.JsonNullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A record that is read from any valid value is sent back as that value. */
class RoundTripProperties {
    private static final Loopback SERVER = new Loopback();
    private static final OpenApiClient CLIENT = OpenApiClient.builder()
            .baseUrl(SERVER.url())
            .spec("""
                    openapi: 3.1.0
                    paths:
                      /x:
                        get: {operationId: read, responses: {'200': {content: {application/json: {schema: &Order}}}}}
                        put: {operationId: write, requestBody: {content: {application/json: {schema: &Order}}}}
                    components:
                      schemas:
                        Order:
                          type: object
                          required: [order_id, closing-note]
                          properties:
                            order_id: {type: string, format: int64}
                            closing-note: {type: [string, 'null']}
                            gift_note: {type: [string, 'null']}
                            SerialNumber: {type: string, format: uint64}
                            net_total: {type: string, format: decimal}
                            tax_rate: {type: number}
                            placed_at: {type: string, format: date-time}
                            paid_at: {anyOf: [{type: integer, format: unix-time}, {type: boolean}]}
                            last_modified: {type: string, format: http-date}
                            due_on: {type: string, format: date}
                            SIGNED_DIGEST: {type: string, format: base64url}
                            order_state: {enum: [open, in-progress]}
                            priority: {type: integer, enum: [1, 2]}
                            free_labels: {type: object, additionalProperties: {type: [string, 'null']}}
                            all_payments: {type: array, items: {oneOf: [&Card, &Transfer, {type: string}]}}
                            earlier_order: &Order
                        Card: {type: object, required: [method], properties: {method: {const: card}, last_digits: {type: string}}}
                        Transfer:
                          type: object
                          required: [method]
                          properties: {method: {const: wire}, booked_at: {type: integer, format: unixtime}}
                    """.replaceAll("&(\\w+)", "{\\$ref: '#/components/schemas/$1'}"))
            .build();

    enum State {
        OPEN,
        IN_PROGRESS
    }

    enum Priority {
        @JsonProperty("2")
        HIGH,
        @JsonProperty("1")
        LOW
    }

    sealed interface Payment {}

    record Card(String lastDigits) implements Payment {}

    record Transfer(Instant bookedAt) implements Payment {}

    record PaymentId(@JsonValue String id) implements Payment {}

    record Order(
            long orderId,
            String closingNote,
            JsonNullable<String> giftNote,
            BigInteger serialNumber,
            BigDecimal netTotal,
            BigDecimal taxRate,
            OffsetDateTime placedAt,
            Instant paidAt,
            Instant lastModified,
            LocalDate dueOn,
            byte[] signedDigest,
            State orderState,
            Priority priority,
            Map<String, String> freeLabels,
            List<Payment> allPayments,
            Order earlierOrder) {}

    @AfterContainer
    static void close() {
        CLIENT.close();
        SERVER.close();
    }

    @Property(tries = 300, seed = "20261220")
    void whatIsReadIsSentBack(@ForAll("orders") JsonNode value) {
        assertThat(CLIENT.model("Order").schema().validate(value, Direction.RESPONSE, ""))
                .isEmpty();
        SERVER.reply(Loopback.json(200, value.toString()));
        Order order = CLIENT.operation("read").blocking().retrieve(Order.class);
        CLIENT.operation("write").body(order).blocking().execute();
        JsonNode sent = Json.MAPPER.readTree(SERVER.last().body());
        assertThat(Json.same(sent, value)).as("%s is sent as %s", value, sent).isTrue();
    }

    @Provide
    Arbitrary<JsonNode> orders() {
        return order(order(null));
    }

    private static Arbitrary<JsonNode> order(Arbitrary<JsonNode> earlier) {
        Arbitrary<String> text =
                Arbitraries.strings().withCharRange('\0', '\ud7ff').ofMaxLength(6);
        Arbitrary<Long> seconds = Arbitraries.longs().between(-2_000_000_000L, 250_000_000_000L);
        Arbitrary<OffsetDateTime> time = Combinators.combine(
                        seconds,
                        Arbitraries.of(0, 120_000_000, 999_999_999),
                        Arbitraries.integers().between(-48, 56))
                .as((second, nano, quarters) ->
                        Instant.ofEpochSecond(second, nano).atOffset(ZoneOffset.ofTotalSeconds(quarters * 900)));
        Arbitrary<BigDecimal> decimal = Combinators.combine(
                        Arbitraries.longs(), Arbitraries.integers().between(0, 25))
                .as(BigDecimal::valueOf);
        Map<String, Arbitrary<?>> optional = new LinkedHashMap<>();
        optional.put("gift_note", text.injectNull(0.4));
        optional.put("SerialNumber", Arbitraries.longs().map(Long::toUnsignedString));
        optional.put("net_total", decimal.map(BigDecimal::toPlainString));
        optional.put("tax_rate", decimal);
        optional.put("placed_at", time.map(DateTimeFormatter.ISO_OFFSET_DATE_TIME::format));
        optional.put("paid_at", seconds);
        optional.put(
                "last_modified",
                time.map(DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.US)::format));
        optional.put("due_on", time.map(each -> each.toLocalDate().toString()));
        optional.put(
                "SIGNED_DIGEST",
                Arbitraries.bytes()
                        .array(byte[].class)
                        .ofMaxSize(7)
                        .map(Base64.getUrlEncoder().withoutPadding()::encodeToString));
        optional.put("order_state", Arbitraries.of("open", "in-progress"));
        optional.put("priority", Arbitraries.of(1, 2));
        optional.put(
                "free_labels",
                Arbitraries.maps(Arbitraries.of("orderId", "order_id", "", "a/b"), text.injectNull(0.3))
                        .ofMaxSize(3));
        optional.put(
                "all_payments",
                Arbitraries.<Object>oneOf(
                                text,
                                object(Map.of("method", Arbitraries.just("card")), Map.of("last_digits", text)),
                                object(Map.of("method", Arbitraries.just("wire")), Map.of("booked_at", seconds)))
                        .list()
                        .ofMaxSize(3));
        if (earlier != null) {
            optional.put("earlier_order", earlier);
        }
        Map<String, Arbitrary<?>> required = new LinkedHashMap<>();
        required.put("order_id", Arbitraries.longs().map(String::valueOf));
        required.put("closing-note", text.injectNull(0.4));
        return object(required, optional);
    }

    /** An object with all the required members and some of the others, in any order. */
    private static Arbitrary<JsonNode> object(Map<String, Arbitrary<?>> required, Map<String, Arbitrary<?>> optional) {
        List<Arbitrary<Map.Entry<String, JsonNode>>> members = Stream.concat(
                        required.entrySet().stream(), optional.entrySet().stream())
                .map(member -> member.getValue()
                        .map(value -> Map.entry(
                                member.getKey(),
                                value == null ? Json.NODES.nullNode() : Json.MAPPER.<JsonNode>valueToTree(value))))
                .toList();
        return Combinators.combine(Combinators.combine(members).as(List::copyOf), Arbitraries.longs())
                .as((entries, seed) -> {
                    Random random = new Random(seed);
                    ObjectNode object = Json.NODES.objectNode();
                    List<Map.Entry<String, JsonNode>> shuffled = new ArrayList<>(entries);
                    Collections.shuffle(shuffled, random);
                    shuffled.stream()
                            .filter(entry -> required.containsKey(entry.getKey()) || random.nextInt(4) > 0)
                            .forEach(entry -> object.set(entry.getKey(), entry.getValue()));
                    return object;
                });
    }
}
