package dev.openapiclient.validation;

import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.dialect.Dialect;
import com.networknt.schema.dialect.Dialects;
import com.networknt.schema.i18n.DefaultMessageSource;
import com.networknt.schema.path.PathType;
import dev.openapiclient.document.DocumentFlaw;
import dev.openapiclient.schema.Checking;
import dev.openapiclient.schema.Judge;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Schemas;
import dev.openapiclient.support.Internal;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;

/** Makes the checks of one document. It hands translated schemas to networknt, which sees no reference. */
@Internal
public final class Validators implements Judge.Factory {
    private static final Set<String> SILENT =
            Set.of("$ref", "description", "summary", "title", "example", "examples", "default", "deprecated");
    private static final int LONGEST_CHAIN = 16;

    final Schemas schemas;

    /** Made when the quick check first falls short, so that valid calls do not load it. */
    private final Supplier<SchemaRegistry> registry;

    private final Check anything = new Check(() -> BooleanNode.TRUE, this);
    private final Map<Key, Check> checks = new ConcurrentHashMap<>();

    /** A schema compares by identity, and there is one for each node. */
    private record Key(Schema schema, Checking checking, Map<String, Schema> anchors) {}

    public Validators(Schemas schemas) {
        this.schemas = schemas;
        this.registry = SingletonSupplier.of(() -> Full.registry(SchemaRegistryConfig.builder()
                .regularExpressionFactory(pattern -> schemas.patterns.matcher(pattern)::test)));
    }

    /** Loads the validator's messages. */
    public static void warmUp() {
        DefaultMessageSource.getInstance().getMessage("type", Locale.ENGLISH, "", "", "");
    }

    @Override
    public Judge of(Schema schema, Checking checking) {
        return schema.roots.size() == 1
                ? ofValue(schema.roots.get(0), checking, Map.of())
                : new Check(() -> new Translation(schemas, this, checking).ofValue(schema, Map.of()), this);
    }

    /** The check for a value of its own, which all plain references to a schema share. */
    Check ofValue(JsonNode node, Checking checking, Map<String, Schema> anchors) {
        Schema schema = schemas.unnamed(referredTo(node));
        return checks.computeIfAbsent(
                new Key(schema, checking, anchors),
                key -> new Check(() -> new Translation(schemas, this, checking).ofValue(schema, anchors), this));
    }

    /** The check for a part of a schema that is already translated; a missing one lets anything pass. */
    Check of(JsonNode translated) {
        return translated.isMissingNode() || translated.equals(BooleanNode.TRUE)
                ? anything
                : new Check(() -> translated, this);
    }

    com.networknt.schema.Schema compile(JsonNode translated) {
        return registry.get().getSchema(translated);
    }

    private JsonNode referredTo(JsonNode node) {
        JsonNode target = node;
        try {
            for (int steps = 0;
                    steps < LONGEST_CHAIN
                            && target.path("$ref").isString()
                            && SILENT.containsAll(target.propertyNames());
                    steps++) {
                target = schemas.document.follow(target);
            }
        } catch (DocumentFlaw dangling) {
            // The translation reports it.
        }
        return target;
    }

    private static final class Full {
        private static final Dialect DIALECT = Dialect.builder(Dialects.getDraft202012())
                .keyword(Assertion.keyword())
                .build();

        static SchemaRegistry registry(SchemaRegistryConfig.Builder config) {
            config.pathType(PathType.JSON_POINTER).formatAssertionsEnabled(true).locale(Locale.ENGLISH);
            return SchemaRegistry.withDialect(DIALECT, builder -> builder.schemaRegistryConfig(config.build()));
        }
    }
}
