package dev.openapiclient.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.operation.Catalog;
import dev.openapiclient.testing.WithServer;
import org.junit.jupiter.api.Test;

class DerivedTest extends WithServer {
    @Test
    void oneDerivedValueMayNeedAnotherWithTheSameHash() {
        Catalog catalog = build(books()).core().catalog();
        assertThat(catalog.<String>derived("Aa", () -> catalog.derived("BB", () -> "inner") + " and outer"))
                .isEqualTo("inner and outer");
        assertThat(catalog.<String>derived("BB", () -> "again")).isEqualTo("inner");
    }
}
