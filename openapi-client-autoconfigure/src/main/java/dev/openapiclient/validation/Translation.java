package dev.openapiclient.validation;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.document.Document;
import dev.openapiclient.document.DocumentFlaw;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Discriminator;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Schemas;
import dev.openapiclient.support.Json;
import dev.openapiclient.validation.Assertion.Verdict;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Rewrites a schema of any OpenAPI version as plain JSON Schema 2020-12 for one direction: {@code nullable},
 * {@code readOnly}, {@code discriminator} and references become what they mean.
 */
final class Translation {
    private static final List<String> ONE_SCHEMA =
            List.of("additionalProperties", "unevaluatedProperties", "unevaluatedItems", "propertyNames", "contains");
    private static final List<String> IN_PLACE = List.of("then", "else");
    /** Keywords under which excusing a member would turn the meaning round. */
    private static final List<String> CONDITIONS = List.of("not", "if");

    private final Schemas schemas;
    private final Validators validators;
    private final Direction direction;
    private final boolean before31;

    Translation(Schemas schemas, Validators validators, Direction direction) {
        this.validators = validators;
        this.schemas = schemas;
        this.direction = direction;
        this.before31 = schemas.document.minorVersion() == 0;
    }

    JsonNode of(Schema schema) {
        Set<String> excused = excused(schema, Set.of());
        if (schema.roots.size() == 1) {
            return of(schema.roots.get(0), excused);
        }
        ObjectNode all = Json.NODES.objectNode();
        schema.roots.forEach(root -> all.withArrayProperty("allOf").add(of(root, excused)));
        return all;
    }

    /** @param inherited members that an enclosing schema of the same value leaves out in this direction */
    JsonNode of(JsonNode source, Set<String> inherited) {
        if (source.isBoolean()) {
            return source;
        }
        ObjectNode target = Json.NODES.objectNode();
        if (!source.isObject()) {
            return target;
        }
        Set<String> excused = excused(schemas.unnamed(source), inherited);
        boolean reference = source.path("$ref").isString();
        if (reference) {
            refer(source, excused, target);
        }
        // OpenAPI 3.0: what stands beside a reference is ignored.
        if (!reference || !before31) {
            new Constraints(schemas, source, target).copy();
            members(source, excused, target);
            items(source, target);
            compose(source, excused, target);
        }
        return Json.isTrue(source.path("nullable")) || Json.isTrue(source.path("x-nullable")) ? orNull(target) : target;
    }

    private Set<String> excused(Schema schema, Set<String> inherited) {
        Set<String> excused = new HashSet<>(inherited);
        schema.properties().forEach((name, member) -> {
            if (direction.leavesOut(member)) {
                excused.add(name);
            }
        });
        return excused;
    }

    private void refer(JsonNode source, Set<String> excused, ObjectNode target) {
        try {
            new Assertion.Reference(validators.of(schemas.document.follow(source), direction, excused)).addTo(target);
        } catch (DocumentFlaw flaw) {
            if (source.has(Document.REFUSED)) {
                ((Assertion) value -> Verdict.wrong("cannot be checked, because " + flaw.problem())).addTo(target);
            } else {
                schemas.warn(flaw.problem());
            }
        }
    }

    private void members(JsonNode source, Set<String> excused, ObjectNode target) {
        source.path("properties").forEachEntry((name, member) -> target.withObjectProperty("properties")
                .set(name, of(member, Set.of())));
        source.path("patternProperties")
                .forEachEntry((pattern, member) -> target.withObjectProperty("patternProperties")
                        .set(pattern, schemas.patterns.isUsable(pattern) ? of(member, Set.of()) : BooleanNode.TRUE));
        ONE_SCHEMA.stream()
                .filter(source::has)
                .forEach(keyword -> target.set(keyword, of(source.get(keyword), Set.of())));
        if (source.path("required").isArray()) {
            Json.texts(source.get("required")).stream()
                    .filter(name -> !excused.contains(name))
                    .forEach(name -> target.withArrayProperty("required").add(name));
        }
        for (String keyword : List.of("dependencies", "dependentRequired", "dependentSchemas")) {
            source.path(keyword).forEachEntry((name, needs) -> target.withObjectProperty(
                            needs.isArray() ? "dependentRequired" : "dependentSchemas")
                    .set(name, needs.isArray() ? Json.MAPPER.valueToTree(Json.texts(needs)) : of(needs, excused)));
        }
    }

    private void items(JsonNode source, ObjectNode target) {
        boolean oldTuple = source.path("items").isArray();
        source.path(oldTuple ? "items" : "prefixItems")
                .forEach(item -> target.withArrayProperty("prefixItems").add(of(item, Set.of())));
        JsonNode rest = source.path(oldTuple ? "additionalItems" : "items");
        if (!rest.isMissingNode()) {
            target.set("items", of(rest, Set.of()));
        }
    }

    private void compose(JsonNode source, Set<String> excused, ObjectNode target) {
        IN_PLACE.stream().filter(source::has).forEach(keyword -> target.set(keyword, of(source.get(keyword), excused)));
        CONDITIONS.stream()
                .filter(keyword ->
                        source.path(keyword).isObject() || source.path(keyword).isBoolean())
                .forEach(keyword -> target.set(keyword, of(source.get(keyword), Set.of())));
        boolean discriminated = Discriminator.property(source.path("discriminator")) != null;
        for (String keyword : discriminated ? List.of("allOf") : List.of("allOf", "oneOf", "anyOf")) {
            if (source.path(keyword).isArray()) {
                source.get(keyword)
                        .valueStream()
                        .filter(part -> !keyword.equals("allOf") || !contradicts(part, source))
                        .forEach(part -> target.withArrayProperty(keyword).add(of(part, excused)));
            }
        }
        if (discriminated) {
            discriminate(source, excused).addTo(target);
        }
    }

    /** Whether a part of an {@code allOf} asks for another type than those before it, so that no value could pass. */
    private boolean contradicts(JsonNode part, JsonNode whole) {
        Set<String> own = schemas.unnamed(part).types();
        Set<String> all = schemas.unnamed(whole).types();
        boolean numeric = own.contains("number") && all.contains("integer");
        if (schemas.unnamed(part).keyword("type").isMissingNode()
                || own.isEmpty()
                || all.isEmpty()
                || numeric
                || !Collections.disjoint(own, all)) {
            return false;
        }
        schemas.warn("an allOf asks for both " + all + " and " + own);
        return true;
    }

    /** Holds the value to the one branch that it names, so that the violations are that branch's alone. */
    private Assertion discriminate(JsonNode source, Set<String> excused) {
        JsonNode discriminator = source.get("discriminator");
        JsonNode branches = Json.or(source.path("oneOf"), source.path("anyOf"));
        String property = requireNonNull(Discriminator.property(discriminator));
        Verdict anyBranch = branches.isEmpty()
                ? Verdict.FINE
                : new Verdict(validators.of(Json.NODES.objectNode().set("anyOf", branches), direction, excused), null);
        // Branches that are written in place have no name, and so only validation can tell them apart.
        boolean allNamed = !branches.isEmpty()
                && branches.valueStream()
                        .allMatch(branch -> branch.has("$ref")
                                && schemas.unnamed(branch)
                                        .property(property)
                                        .all("enum")
                                        .findAny()
                                        .isEmpty()
                                && schemas.unnamed(branch)
                                        .property(property)
                                        .keyword("const")
                                        .isMissingNode());
        return value -> {
            JsonNode reference = Discriminator.named(schemas, discriminator, value);
            JsonNode named = reference == null ? Json.MISSING : schemas.document.resolveIfPossible(reference);
            boolean related = named.isObject()
                    && !named.has("$ref")
                    && (schemas.unnamed(named).includes(source)
                            || (!branches.isEmpty()
                                    && discriminator.path("mapping").has(Json.text(value.path(property), "")))
                            || branches.valueStream()
                                    .anyMatch(branch -> schemas.unnamed(branch).includes(named)));
            if (related) {
                return new Verdict(validators.of(named, direction, excused), null);
            }
            if (allNamed && value.hasNonNull(property)) {
                return Verdict.wrong("'" + property + "' must be one of "
                        + branches.valueStream()
                                .map(branch -> Discriminator.tagOf(schemas.unnamed(branch), discriminator))
                                .toList());
            }
            return anyBranch;
        };
    }

    private static JsonNode orNull(ObjectNode target) {
        if (Stream.of(Assertion.KEYWORD, "allOf", "oneOf", "anyOf", "not").anyMatch(target::has)) {
            ObjectNode wrapped = Json.NODES.objectNode();
            wrapped.putObject("if").put("type", "null");
            return wrapped.set("else", target);
        }
        if (target.has("type")) {
            target.withArrayProperty("type").add("null");
        }
        if (target.has("enum")) {
            target.withArrayProperty("enum").addNull();
        }
        return target;
    }
}
