package dev.openapiclient.validation;

import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.dialect.Dialect;
import com.networknt.schema.dialect.Dialects;
import com.networknt.schema.path.PathType;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Judge;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Schemas;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;

/** Hands translated schemas to networknt, which sees no reference and so reads nothing. */
@Internal
public final class Validators implements Judge.Factory {
    private static final Dialect DIALECT = Dialect.builder(Dialects.getDraft202012())
            .keyword(Assertion.keyword())
            .build();

    private final Schemas schemas;
    private final SchemaRegistry registry;
    private final Check anything = new Check(() -> BooleanNode.TRUE, this);
    private final Map<Key, Check> checks = new ConcurrentHashMap<>();

    /** A schema compares by identity, and there is one for each node. */
    private record Key(Schema schema, Direction direction, Set<String> excused) {}

    public Validators(Schemas schemas) {
        this.schemas = schemas;
        SchemaRegistryConfig config = SchemaRegistryConfig.builder()
                .pathType(PathType.JSON_POINTER)
                .formatAssertionsEnabled(true)
                .locale(Locale.ENGLISH)
                .regularExpressionFactory(pattern -> schemas.patterns.matcher(pattern)::test)
                .build();
        this.registry = SchemaRegistry.withDialect(DIALECT, builder -> builder.schemaRegistryConfig(config));
    }

    /** Loads the validator's messages. */
    public static void warmUp() {
        SchemaRegistry.withDialect(
                        DIALECT,
                        builder -> builder.schemaRegistryConfig(SchemaRegistryConfig.builder()
                                .locale(Locale.ENGLISH)
                                .build()))
                .getSchema(Json.NODES.objectNode().put("type", "string"))
                .validate(BooleanNode.TRUE)
                .forEach(com.networknt.schema.Error::getMessage);
    }

    @Override
    public Judge of(Schema schema, Direction direction) {
        return new Check(() -> new Translation(schemas, this, direction).of(schema), this);
    }

    /** The check for a part of a schema that is already translated. */
    Check of(JsonNode translated) {
        return translated.equals(BooleanNode.TRUE) ? anything : new Check(() -> translated, this);
    }

    com.networknt.schema.Schema compile(JsonNode translated) {
        return registry.getSchema(translated);
    }

    Outline outline(Check check) {
        return new Outline(check.translated(), check, this, schemas.patterns);
    }

    /** The check for a node that is referred to, in which the excused members are not required. */
    Check of(JsonNode node, Direction direction, Set<String> excused) {
        Schema schema = schemas.unnamed(node);
        Set<String> relevant = excused.isEmpty()
                ? excused
                : schema.variants().stream()
                        .flatMap(each -> each.required().stream())
                        .filter(excused::contains)
                        .collect(Collectors.toSet());
        return checks.computeIfAbsent(
                new Key(schema, direction, relevant),
                key -> new Check(() -> new Translation(schemas, this, direction).of(node, relevant), this));
    }
}
