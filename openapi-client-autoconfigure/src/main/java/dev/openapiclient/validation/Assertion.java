package dev.openapiclient.validation;

import com.networknt.schema.ExecutionContext;
import com.networknt.schema.SchemaContext;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.keyword.AbstractKeyword;
import com.networknt.schema.keyword.BaseKeywordValidator;
import com.networknt.schema.keyword.Keyword;
import com.networknt.schema.keyword.KeywordValidator;
import com.networknt.schema.path.NodePath;
import dev.openapiclient.support.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.POJONode;

/** A constraint of this library's own, which stands as a Java object in a translated schema. */
interface Assertion {
    String KEYWORD = "x-assertions";

    /** Either a {@link Check} that the value must pass, a message that says what is wrong, or neither. */
    Verdict judge(JsonNode value);

    /** The check that every value is handed to, if that is all that this does. */
    default @Nullable Check target() {
        return null;
    }

    record Verdict(@Nullable Check check, @Nullable String problem) {
        static final Verdict FINE = new Verdict(null, null);

        static Verdict wrong(String problem) {
            return new Verdict(null, problem);
        }
    }

    /** A {@code $ref}. */
    record Reference(Check target) implements Assertion {
        @Override
        public Verdict judge(JsonNode value) {
            return new Verdict(target, null);
        }
    }

    /** The schema of a member or an item. Several branches may lead to it, and it judges each value once. */
    record Descent(Check target) implements Assertion {
        @Override
        public Verdict judge(JsonNode value) {
            return new Verdict(target, null);
        }
    }

    /** A schema that says this and nothing else. */
    default ObjectNode alone() {
        ObjectNode schema = Json.NODES.objectNode();
        addTo(schema);
        return schema;
    }

    default void addTo(ObjectNode schema) {
        schema.withArrayProperty(KEYWORD).addPOJO(this);
    }

    static List<Assertion> in(JsonNode keywordValue) {
        return keywordValue
                .valueStream()
                .map(node -> (Assertion) ((POJONode) node).getPojo())
                .toList();
    }

    static Keyword keyword() {
        return new AbstractKeyword(KEYWORD) {
            @Override
            public KeywordValidator newValidator(
                    SchemaLocation location, JsonNode node, com.networknt.schema.Schema parent, SchemaContext schemas) {
                List<Assertion> assertions = in(node);
                return new BaseKeywordValidator(this, node, location, parent, schemas) {
                    @Override
                    public void validate(ExecutionContext context, JsonNode value, JsonNode root, NodePath place) {
                        for (Assertion assertion : assertions) {
                            Verdict verdict = assertion.judge(value);
                            if (assertion instanceof Descent descent && value.isContainer()) {
                                descent.target().applyOnce(context, value, root, place);
                            } else if (verdict.check() != null) {
                                verdict.check().apply(context, value, root, place);
                            } else if (verdict.problem() != null) {
                                context.addError(com.networknt.schema.Error.builder()
                                        .keyword(KEYWORD)
                                        .instanceLocation(place)
                                        .evaluationPath(context.getEvaluationPath())
                                        .messageSupplier(verdict::problem)
                                        .build());
                            }
                        }
                    }
                };
            }
        };
    }
}
