package dev.openapiclient.schema;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.Violation;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * An immutable view of JSON data with its schema, for use with no classes at all.
 *
 * <pre>{@code
 * Model order = shop.model("Order").with("customerName", "Ada").withDefaults();
 * LocalDate due = order.get("delivery").getDate("dueDate");
 * }</pre>
 *
 * <p>A member is found by its exact name, by a configured alias, or by another spelling, so {@code firstName} finds
 * {@code first_name}. Members that the schema does not declare are kept. The typed getters give null for a member that
 * is absent or null; {@link #has} tells those apart. A model serves as a body or a parameter.
 */
public final class Model {
    final JsonNode data;
    private final Schema declared;
    private final Direction direction;
    private final Values mapper;
    private volatile @Nullable Schema chosen;

    Model(JsonNode data, Schema declared, Direction direction, Values mapper) {
        this.data = data;
        this.declared = declared;
        this.direction = direction;
        this.mapper = mapper;
    }

    /** The schema's title, else the name it is referred to by, else one from its place. Of a {@code oneOf}, the branch's. */
    public String name() {
        return schema().name();
    }

    /** The names of the members that are present. */
    public List<String> names() {
        return List.copyOf(data.propertyNames());
    }

    /** Whether the member is present, even as null. */
    public boolean has(String name) {
        return data.has(key(name));
    }

    /** Whether this model stands for a member that is not there. */
    public boolean isAbsent() {
        return data.isMissingNode();
    }

    /** Whether this model stands for an explicit null. */
    public boolean isNull() {
        return data.isNull();
    }

    /** A member as a model, which {@link #isAbsent()} if there is none. */
    public Model get(String name) {
        String key = key(name);
        return mapper.model(data.path(key), schema().property(key), direction);
    }

    /** An item of a list as a model, which {@link #isAbsent()} if there is none. */
    public Model get(int index) {
        return mapper.model(data.path(index), schema().item(index), direction);
    }

    /** A member as the given type. */
    public <T> @Nullable T get(String name, Class<T> type) {
        return get(name).convert(type, "the member '" + name + "' of " + name());
    }

    /** The items of this list; empty if it is none. */
    public List<Model> items() {
        return IntStream.range(0, data.isArray() ? data.size() : 0)
                .mapToObj(this::get)
                .toList();
    }

    /** The items of a member that is a list; empty if it is absent. */
    public List<Model> getList(String name) {
        return get(name).items();
    }

    public @Nullable String getString(String name) {
        return get(name, String.class);
    }

    public @Nullable Integer getInt(String name) {
        return get(name, Integer.class);
    }

    public @Nullable Long getLong(String name) {
        return get(name, Long.class);
    }

    public @Nullable BigDecimal getDecimal(String name) {
        return get(name, BigDecimal.class);
    }

    public @Nullable Boolean getBoolean(String name) {
        return get(name, Boolean.class);
    }

    public @Nullable LocalDate getDate(String name) {
        return get(name, LocalDate.class);
    }

    /** A date and time, with the offset it was written with. A number counts seconds, unless its format says otherwise. */
    public @Nullable OffsetDateTime getDateTime(String name) {
        return get(name, OffsetDateTime.class);
    }

    /** The data as the given type. */
    public <T> @Nullable T as(Class<T> type) {
        return convert(type, name());
    }

    /**
     * The data in its most specific form: an instance of the class that is registered for this model, a list of such
     * values, a string, number or boolean, null, or else this model.
     */
    public @Nullable Object value() {
        Class<?> registered = mapper.registered(schema());
        if (registered != null) {
            return as(registered);
        }
        return data.isArray() ? items().stream().map(Model::value).toList() : data.isObject() ? this : as(Object.class);
    }

    /** A copy with the member set. Null is an explicit null, and an empty {@link Optional} removes the member. */
    public Model with(String name, @Nullable Object value) {
        String key = key(name);
        Schema member = schema().property(key);
        JsonNode node = respelled(tree(value, member), member);
        return copy(node.isMissingNode() ? members().without(key) : members().set(key, node));
    }

    /** A copy without the member. */
    public Model without(String name) {
        return copy(members().without(key(name)));
    }

    /** A copy in which each member of a map, model or object replaces the one of its name. */
    public Model merge(Object other) {
        return copy(members().setAll(changes(other)));
    }

    /** As {@link #merge}, but nested objects merge too. Lists are replaced. */
    public Model deepMerge(Object other) {
        return copy(Json.deepMerge(members(), changes(other)));
    }

    /** A copy in which absent members that have a default are filled, at any depth. */
    public Model withDefaults() {
        if (data.isArray()) {
            return copy(Json.NODES
                    .arrayNode()
                    .addAll(items().stream()
                            .map(item -> item.withDefaults().data)
                            .toList()));
        }
        if (!data.isObject()) {
            return isAbsent() ? copy(schema().keyword("default")) : this;
        }
        ObjectNode filled = members();
        Stream.concat(names().stream(), schema().properties().keySet().stream()).forEach(name -> {
            JsonNode member = get(name).withDefaults().data;
            if (!member.isMissingNode()) {
                filled.set(name, member);
            }
        });
        return copy(filled);
    }

    /** A copy in which text, as from a form, becomes the numbers and booleans that the schema asks for. */
    public Model coerced() {
        return copy(Coercion.fromText(data, schema()));
    }

    public boolean isValid() {
        return violations().isEmpty();
    }

    /** Everything that the schema has against the data. */
    public List<Violation> violations() {
        return isAbsent()
                ? List.of(new Violation(name(), "", "is absent"))
                : declared.validate(data, direction, declared.name());
    }

    /** A copy of the data as a tree. */
    @JsonValue
    public JsonNode json() {
        return data.deepCopy();
    }

    /** The data as JSON text, with nothing masked. */
    public String toJson() {
        return data.toString();
    }

    /** Models are equal if their data is, whatever the order of members or the spelling of numbers. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Model model && Json.same(data, model.data);
    }

    @Override
    public int hashCode() {
        return hash(data);
    }

    /** The name and the data, with secrets masked. */
    @Override
    public String toString() {
        return name() + Secrets.USUAL.mask(data, declared);
    }

    @Internal
    public Schema schema() {
        Schema known = chosen;
        if (known == null) {
            chosen = known = isAbsent() ? declared : declared.choose(data);
        }
        return known;
    }

    @SuppressWarnings("unchecked")
    private <T> @Nullable T convert(Class<T> type, String what) {
        try {
            return Json.isAbsent(data)
                    ? null
                    : (T) mapper.read(Coercion.scalar(data, declared.types(), false), type, declared);
        } catch (IllegalArgumentException unfit) {
            throw new OpenApiClientException(
                    what + " is no " + type.getSimpleName() + ": it is a JSON "
                            + data.getNodeType().name().toLowerCase(Locale.ROOT) + ", and " + unfit.getMessage() + ".",
                    unfit.getCause());
        }
    }

    private String key(String name) {
        if (data.has(name) || schema().properties().containsKey(name)) {
            return name;
        }
        Set<String> known = new LinkedHashSet<>(data.propertyNames());
        known.addAll(schema().memberNames());
        Object alias = mapper.aliases()
                .getOrDefault(name() + "." + name, mapper.aliases().get(name));
        if (alias != null && known.contains(alias.toString())) {
            return alias.toString();
        }
        List<String> spellings = Names.spellings(name, known);
        if (spellings.size() > 1) {
            throw new OpenApiClientException(
                    "'" + name + "' may mean any of " + spellings + " in " + name() + ". Use the exact name.");
        }
        return spellings.isEmpty() ? name : spellings.get(0);
    }

    private ObjectNode changes(Object other) {
        if (!(tree(other, schema()) instanceof ObjectNode given)) {
            throw new OpenApiClientException("only a map, a model or an object can be merged into " + name() + ".");
        }
        ObjectNode changes = Json.NODES.objectNode();
        given.forEachEntry((name, value) -> changes.set(key(name), respelled(value, schema().property(key(name)))));
        return changes;
    }

    /** The value with its members named as the schema names them. */
    private JsonNode respelled(JsonNode value, Schema schema) {
        if (value.isArray()) {
            return Json.NODES
                    .arrayNode()
                    .addAll(value.valueStream()
                            .map(item -> respelled(item, schema.items()))
                            .toList());
        }
        return value.isObject()
                ? mapper.model(Json.NODES.objectNode(), schema, direction).changes(value)
                : value;
    }

    private JsonNode tree(@Nullable Object value, Schema schema) {
        try {
            return mapper.toTree(value, schema);
        } catch (IllegalArgumentException unfit) {
            throw new OpenApiClientException("a value for " + name() + " " + unfit.getMessage() + ".", unfit);
        }
    }

    private ObjectNode members() {
        if (!data.isObject() && !Json.isAbsent(data)) {
            throw new OpenApiClientException(name() + " is no object, so it has no members to change.");
        }
        return data instanceof ObjectNode object ? Json.NODES.objectNode().setAll(object) : Json.NODES.objectNode();
    }

    private Model copy(JsonNode changed) {
        return mapper.model(changed, declared, direction);
    }

    private static int hash(JsonNode node) {
        if (node.isObject()) {
            return node.properties().stream()
                    .mapToInt(member -> member.getKey().hashCode() ^ hash(member.getValue()))
                    .sum();
        }
        return node.isArray()
                ? node.valueStream().mapToInt(Model::hash).reduce(1, (sum, item) -> 31 * sum + item)
                : node.isNumber() ? node.decimalValue().stripTrailingZeros().hashCode() : node.hashCode();
    }
}
