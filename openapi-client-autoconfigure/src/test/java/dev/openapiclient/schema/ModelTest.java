package dev.openapiclient.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.Violation;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Json;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

class ModelTest extends WithServer {
    private final OpenApiClient client = build(spec("""
            openapi: 3.1.1
            paths:
              /orders:
                post:
                  operationId: order
                  requestBody: &order {content: {application/json: {schema: {$ref: '#/components/schemas/Order'}}}}
                  responses: {'200': *order}
            components:
              schemas:
                Order:
                  required: [first_name]
                  properties:
                    first_name: {type: string}
                    qty: {type: integer, default: 1}
                    due: {type: string, format: date}
                    books: {type: array, items: {properties: {price: {type: number}}}}
                    ship_to: {title: Address, properties: {town: {type: string}, zip_code: {type: string, default: '00100'}}}
                    code: {type: string, format: password}
            """).set(Setting.MODEL_ALIASES, Map.of("quantity", "qty")));

    @Test
    void aResponseIsAViewWithItsSchema() {
        server.reply(Loopback.json(200, """
                {"first_name":"Ada","qty":2,"due":"2031-02-03","books":[{"price":0.10}],"ship_to":null,"seen_at":"2031-02-03T04:05:06+02:00","code":"s3cret"}"""));
        Model order = client.operation("order").blocking().execute().model();
        assertThat(List.of(order, order.get("books").get(0), order.get("shipTo")))
                .extracting(Model::name)
                .containsExactly("Order", "Book", "Address");
        assertThat(order.getString("firstName")).isEqualTo("Ada");
        assertThat(order.getInt("quantity")).isEqualTo(2);
        assertThat(order.getDate("due")).isEqualTo(LocalDate.of(2031, 2, 3));
        assertThat(order.getDateTime("seenAt")).hasToString("2031-02-03T04:05:06+02:00");
        assertThat(order.getList("books").get(0).getDecimal("price")).hasToString("0.10");
        assertThat(List.of(
                        order.has("shipTo"),
                        order.get("shipTo").isNull(),
                        order.has("note"),
                        order.get("note").isAbsent()))
                .containsExactly(true, true, false, true);
        assertThatThrownBy(() -> order.getInt("code"))
                .isInstanceOf(OpenApiClientException.class)
                .hasMessageContaining("'code' of Order is no Integer")
                .hasMessageNotContaining("s3cret");
        assertThat(order.toString()).startsWith("Order{").doesNotContain("s3cret");
    }

    @Test
    void anEmptyModelIsBuiltUpCheckedAndSent() {
        Model empty = client.model("Order");
        Model order = empty.merge(Map.of("quantity", "3", "shipTo", Map.of("town", "Oulu")))
                .with("due", LocalDate.of(2031, 2, 3));
        assertThat(order.violations()).extracting(Violation::pointer).containsExactlyInAnyOrder("/first_name", "/qty");
        Model valid = order.with("firstName", "Ada").coerced().withDefaults();
        assertThat(valid.isValid()).isTrue();
        assertThat(Json.MAPPER.readTree(
                        sent(client.operation("order").body(valid)).body()))
                .isEqualTo(Json.MAPPER.readTree("""
                {"qty":3,"ship_to":{"town":"Oulu","zip_code":"00100"},"due":"2031-02-03","first_name":"Ada"}"""));
        assertThat(valid.deepMerge(Map.of("shipTo", Map.of("zipCode", "9")))
                        .get("ship_to")
                        .toJson())
                .isEqualTo("{\"town\":\"Oulu\",\"zip_code\":\"9\"}");
        assertThat(valid.merge(Map.of("shipTo", Map.of("zipCode", "9")))
                        .get("ship_to")
                        .toJson())
                .isEqualTo("{\"zip_code\":\"9\"}");
        assertThat(empty.toJson()).isEqualTo("{}");
        assertThat(JsonMapper.shared().writeValueAsString(List.of(empty.with("qty", null))))
                .isEqualTo("[{\"qty\":null}]");
    }

    @Test
    void equalityIsByValueAndAmbiguityIsAnError() {
        Model order = client.model("order");
        assertThat(order.with("qty", 1).with("a", "b"))
                .isEqualTo(order.with("a", "b").with("qty", new BigDecimal("1.0")))
                .hasSameHashCodeAs(order.with("a", "b").with("qty", 1L))
                .isNotEqualTo(order.with("qty", 1));
        assertThatThrownBy(() -> order.merge(Map.of("a_b", 1, "aB", 2)).get("AB"))
                .hasMessageContaining("may mean any of");
        assertThatThrownBy(() -> client.model("Ordr")).hasMessageContaining("Declared: Order");
    }
}
