package dev.openapiclient.validation;

import dev.openapiclient.document.Document;
import dev.openapiclient.document.DocumentFlaw;
import dev.openapiclient.schema.Checking;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Schemas;
import dev.openapiclient.schema.Tags;
import dev.openapiclient.support.Json;
import dev.openapiclient.validation.Assertion.Verdict;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Rewrites a schema of any OpenAPI version as plain JSON Schema 2020-12 for one way of checking: {@code nullable},
 * {@code readOnly}, tags and references become what they mean.
 */
final class Translation {
    private final Schemas schemas;
    private final Validators validators;
    private final Checking checking;
    private final boolean before31;

    Translation(Schemas schemas, Validators validators, Checking checking) {
        this.validators = validators;
        this.schemas = schemas;
        this.checking = checking;
        this.before31 = schemas.document.minorVersion() == 0;
    }

    /** The schema for a value of its own: a body, a parameter, a member or an item. */
    JsonNode ofValue(Schema schema, Map<String, Schema> anchors) {
        Surroundings fresh = Surroundings.fresh(schema, anchors);
        if (!checking.patch()) {
            return ofWhole(schema, fresh);
        }
        // RFC 7396: only objects are merged. Any other value replaces what was there.
        Verdict merged = later(() -> ofWhole(schema, fresh));
        Verdict replaced = later(() -> new Translation(schemas, validators, checking.whole()).ofValue(schema, anchors));
        return new Dispatch(null, (type, tag) -> type.equals("object") ? merged : replaced).alone();
    }

    /** A value whose tag names a subtype is held to the subtype and its parent as one. */
    private JsonNode ofWhole(Schema whole, Surroundings around) {
        // A union settles its own tag, but too late to open a closed parent.
        boolean parent = whole.parts().stream()
                .anyMatch(part -> part.has("discriminator") && (isClosed(part) || !isUnion(part)));
        Tags tags = parent ? Tags.ofParent(whole) : null;
        if (tags == null) {
            return ofRoots(whole, around);
        }
        Verdict plain = later(() -> ofRoots(whole, around));
        return new Dispatch(tags, (type, tag) -> {
                    Schema subtype = type.equals("object") ? tags.branch(tag) : null;
                    if (subtype == null || whole.includes(subtype.roots.get(0))) {
                        return plain;
                    }
                    Stream<JsonNode> others = whole.roots.stream().filter(root -> !subtype.includes(root));
                    List<JsonNode> roots =
                            Stream.concat(subtype.roots.stream(), others).toList();
                    return later(() -> ofWhole(schemas.allOf(roots), around));
                })
                .alone();
    }

    private JsonNode ofRoots(Schema whole, Surroundings outer) {
        Surroundings around = outer.of(whole, checking.direction());
        if (whole.roots.size() == 1) {
            return of(whole.roots.get(0), around);
        }
        ObjectNode all = Json.NODES.objectNode();
        whole.roots.forEach(root -> all.withArrayProperty("allOf").add(of(root, around)));
        return all;
    }

    private JsonNode ofBranch(JsonNode source, Surroundings around) {
        return ofWhole(schemas.unnamed(source), around);
    }

    private JsonNode of(JsonNode source, Surroundings outer) {
        if (source.isBoolean()) {
            return source;
        }
        ObjectNode target = Json.NODES.objectNode();
        if (!source.isObject() || outer.isInside(source)) {
            return target;
        }
        Surroundings around = outer.inside(source);
        boolean reference = source.path("$ref").isString();
        if (reference) {
            refer(source, around, target);
        }
        // OpenAPI 3.0: what stands beside a reference is ignored.
        if (!reference || !before31) {
            referDynamically(source, around, target);
            new Constraints(schemas, source, target).copy(checking.formats());
            members(source, around, target);
            items(source, around, target);
            compose(source, around, target);
            if (checking.patch()) {
                target.remove(List.of("minProperties", "maxProperties"));
            } else {
                conditions(source, around, target);
            }
        }
        return Json.isTrue(source.path("nullable")) || Json.isTrue(source.path("x-nullable")) ? orNull(target) : target;
    }

    private void refer(JsonNode reference, Surroundings around, ObjectNode target) {
        try {
            JsonNode named = schemas.document.follow(reference);
            new Assertion.Reference(new Check(() -> of(named, around), validators)).addTo(target);
        } catch (DocumentFlaw flaw) {
            if (reference.has(Document.REFUSED)) {
                ((Assertion) value -> Verdict.wrong("cannot be checked, because " + flaw.problem())).addTo(target);
            } else {
                schemas.warn(flaw.problem());
                // What it would have declared is unknown, so no member or item may count as unevaluated.
                target.withArrayProperty("allOf")
                        .addObject()
                        .put("unevaluatedProperties", true)
                        .put("unevaluatedItems", true);
            }
        }
    }

    private void referDynamically(JsonNode source, Surroundings around, ObjectNode target) {
        JsonNode written = source.path(Document.DYNAMIC_TARGET);
        String anchor = source.path("$recursiveRef").isString() ? "" : Json.text(written.path("anchor"));
        Schema outermost = anchor == null ? null : around.anchors().get(anchor);
        if (outermost != null) {
            new Assertion.Reference(new Check(() -> of(outermost.roots.get(0), around), validators)).addTo(target);
        } else if (written.isObject()) {
            refer(written, around, target);
        }
    }

    private void members(JsonNode source, Surroundings around, ObjectNode target) {
        // Read strictly, a closed parent would refuse the members of each of its subtypes.
        if (isClosed(source) || (isSealed(source) && around.isInParent())) {
            Schema whole = around.whole();
            (isUnion(source) ? whole.properties().keySet() : whole.memberNames())
                    .stream()
                            .filter(name -> isClosed(source)
                                    || !schemas.unnamed(source).memberNames().contains(name))
                            .forEach(name ->
                                    target.withObjectProperty("properties").put(name, true));
        }
        source.path("properties").forEachEntry((name, member) -> target.withObjectProperty("properties")
                .set(name, member(member, around)));
        source.path("patternProperties")
                .forEachEntry((pattern, member) -> target.withObjectProperty("patternProperties")
                        .set(pattern, schemas.patterns.isUsable(pattern) ? member(member, around) : BooleanNode.TRUE));
        for (String keyword : List.of("additionalProperties", "unevaluatedProperties", "propertyNames")) {
            if (source.has(keyword)) {
                target.set(keyword, member(source.get(keyword), around));
            }
        }
    }

    private JsonNode member(JsonNode source, Surroundings around) {
        return (checking.patch() && inner(source, around) instanceof ObjectNode schema)
                ? orNull(schema)
                : inner(source, around);
    }

    private JsonNode inner(JsonNode source, Surroundings around) {
        return source.isObject()
                ? new Assertion.Descent(validators.ofValue(source, checking, around.anchors())).alone()
                : source.isBoolean() ? source : BooleanNode.TRUE;
    }

    private void items(JsonNode source, Surroundings around, ObjectNode target) {
        boolean oldTuple = source.path("items").isArray();
        source.path(oldTuple ? "items" : "prefixItems")
                .forEach(item -> target.withArrayProperty("prefixItems").add(inner(item, around)));
        JsonNode rest = source.path(oldTuple ? "additionalItems" : "items");
        if (!rest.isMissingNode()) {
            target.set("items", inner(rest, around));
        }
        for (String keyword : List.of("unevaluatedItems", "contains")) {
            if (source.has(keyword)) {
                target.set(keyword, inner(source.get(keyword), around));
            }
        }
    }

    private void compose(JsonNode source, Surroundings around, ObjectNode target) {
        if (source.path("allOf").isArray()) {
            source.get("allOf")
                    .valueStream()
                    .filter(part -> !contradicts(part, source))
                    .forEach(part -> target.withArrayProperty("allOf").add(of(part, around)));
        }
        for (String keyword : List.of("oneOf", "anyOf")) {
            JsonNode group = source.path(keyword);
            if (group.isArray() && !group.isEmpty()) {
                // A patch may lack the very members that tell the branches apart.
                boolean exclusive = keyword.equals("oneOf") && !checking.patch();
                Branches.of(around.whole(), group, exclusive, validators, branch -> ofBranch(branch, around))
                        .addTo(target);
            }
        }
    }

    /** What can be said only of a whole value, and not of a patch. */
    private void conditions(JsonNode source, Surroundings around, ObjectNode target) {
        if (source.path("required").isArray()) {
            Json.texts(source.get("required")).stream()
                    .filter(name -> !around.excused().contains(name))
                    .forEach(name -> target.withArrayProperty("required").add(name));
        }
        for (String keyword : List.of("dependencies", "dependentRequired", "dependentSchemas")) {
            source.path(keyword).forEachEntry((name, needs) -> target.withObjectProperty(
                            needs.isArray() ? "dependentRequired" : "dependentSchemas")
                    .set(name, needs.isArray() ? Json.MAPPER.valueToTree(Json.texts(needs)) : ofBranch(needs, around)));
        }
        for (String keyword : List.of("then", "else")) {
            if (source.has(keyword)) {
                target.set(keyword, ofBranch(source.get(keyword), around));
            }
        }
        // Under these, excusing a member would turn the meaning round.
        for (String keyword : List.of("not", "if")) {
            if (source.path(keyword).isObject() || source.path(keyword).isBoolean()) {
                target.set(keyword, ofBranch(source.get(keyword), around.withoutExcuses()));
            }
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

    private Verdict later(Supplier<JsonNode> translation) {
        return new Verdict(new Check(translation, validators), null);
    }

    private static boolean isClosed(JsonNode source) {
        return source.path("additionalProperties").equals(BooleanNode.FALSE);
    }

    private static boolean isSealed(JsonNode source) {
        return source.path("unevaluatedProperties").equals(BooleanNode.FALSE);
    }

    private static boolean isUnion(JsonNode source) {
        return source.has("oneOf") || source.has("anyOf");
    }

    private static JsonNode orNull(ObjectNode target) {
        if (Stream.of(Assertion.KEYWORD, "allOf", "not").anyMatch(target::has)) {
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
