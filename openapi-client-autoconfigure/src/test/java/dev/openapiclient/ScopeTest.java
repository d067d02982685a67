package dev.openapiclient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.response.Outcome;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import org.junit.jupiter.api.Test;

class ScopeTest extends WithServer {
    private final OpenApiClient client = build(spec("""
            openapi: 3.0.4
            security: [{key: []}]
            paths:
              /shops/{shopId}/orders: {get: {operationId: orders, tags: [sales]}}
              /shops/{shopId}/stock: {get: {operationId: stock}}
              /shopsearch: {get: {operationId: find, tags: [sales]}}
            components: {securitySchemes: {key: {type: http, scheme: bearer}}}
            """).header("X-Level", "client"));

    @Test
    void scopesNestListTheirOperationsAndOverride() {
        Scope shop = client.scope("/shops/{shopId}")
                .param("shopId", 7)
                .header("X-Level", "shop")
                .credentials("key", Credentials.token("t"))
                .onStatus(404, Outcome.value("shop"));
        Scope sales = shop.scope("sales").header("X-Level", "sales").onStatus("4xx", Outcome.value("sales"));
        assertThat(client.scope("/shops").operations())
                .extracting(OperationInfo::id)
                .containsExactly("orders", "stock");
        assertThat(shop.scope("/orders").operations())
                .isEqualTo(sales.operations())
                .hasSize(1);
        server.reply(Loopback.status(404));
        assertThat(sales.operation("orders").blocking().retrieve(String.class)).isEqualTo("sales");
        assertThat(shop.operation("stock").param("shopId", 8).blocking().retrieve(String.class))
                .isEqualTo("shop");
        assertThat(server.requests)
                .extracting(
                        Loopback.Request::target, each -> each.header("X-Level"), each -> each.header("Authorization"))
                .containsExactly(
                        tuple("/shops/7/orders", "sales", "Bearer t"), tuple("/shops/8/stock", "shop", "Bearer t"));
    }

    @Test
    void aBoundParameterGoesOnlyWhereItIsDeclaredAndTyposAreRefused() {
        Scope sales = client.scope("sales").param("shopId", 7);
        assertThat(sent(sales.operation("find")).target()).isEqualTo("/shopsearch");
        assertThatThrownBy(() -> sales.operation("stock")).hasMessageContaining("outside the scope 'sales'");
        assertThatThrownBy(() -> sales.param("shop", 1)).hasMessageContaining("Declared: shopId");
        assertThatThrownBy(() -> client.scope("sale")).hasMessageContaining("Declared: sales");
    }
}
