package dev.openapiclient.autoconfigure;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.lang.reflect.RecordComponent;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.core.ResolvableType;
import org.springframework.core.env.ConfigurableEnvironment;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The properties under one key, sorted by the records that describe them. It takes Boot's relaxed names for those
 * records' keys, and keeps the keys of maps exactly as written: {@code $top} and {@code GET /books} need no brackets.
 */
final class PropertyTree {
    private static final Map<Class<?>, Map<String, ResolvableType>> KEYS = new ConcurrentHashMap<>();

    final String path;
    final ResolvableType type;

    private final Map<String, PropertyTree> children = new LinkedHashMap<>();
    /** For a plain value: the properties of the source that wins, by what follows the key, such as an index. */
    private final Map<List<String>, Property> values = new LinkedHashMap<>();

    private volatile @Nullable Object resolved;
    private int rank = Integer.MAX_VALUE;
    /** The rank of the source that first named this key. */
    private int firstRank = Integer.MAX_VALUE;

    private PropertyTree(String path, ResolvableType type) {
        this.path = path;
        this.type = type;
    }

    /** @throws ConfigurationException if a key under {@code defaults} or {@code clients} is unknown */
    static PropertyTree read(ConfigurableEnvironment environment) {
        return read(environment, false);
    }

    static PropertyTree read(ConfigurableEnvironment environment, boolean makesUpSecrets) {
        PropertyTree root = new PropertyTree("openapi", ResolvableType.forClass(OpenApiProperties.class));
        for (Property property : Property.all(environment, makesUpSecrets)) {
            String first = property.steps().isEmpty() ? "" : property.steps().get(0);
            // Other libraries have keys under "openapi" too.
            if (first.matches("clients|defaults")
                    || (first.matches("client|default") && !property.variable())
                    || property.steps().equals(List.of("environment"))) {
                root.add(property, property.steps());
            }
        }
        return root;
    }

    /** The keys of a record in YAML's spelling, with their types. */
    static Map<String, ResolvableType> keys(Class<?> record) {
        return KEYS.computeIfAbsent(record, PropertyTree::findKeys);
    }

    private static Map<String, ResolvableType> findKeys(Class<?> record) {
        Map<String, ResolvableType> keys = new LinkedHashMap<>();
        for (RecordComponent component : record.getRecordComponents()) {
            keys.put(
                    DataObjectPropertyName.toDashedForm(component.getName()),
                    ResolvableType.forType(component.getGenericType()));
        }
        return Collections.unmodifiableMap(keys);
    }

    Map<String, PropertyTree> children() {
        return children;
    }

    /** The child of that key, or of another spelling of it; an empty tree if there is none. */
    PropertyTree child(String key) {
        return Names.spellings(key, children.keySet()).stream()
                .findFirst()
                .map(children::get)
                .orElseGet(() -> new PropertyTree(path + "." + key, ResolvableType.NONE));
    }

    boolean has(String key) {
        return !Names.spellings(key, children.keySet()).isEmpty();
    }

    /** The tree below these keys; null if there is none. */
    @Nullable
    PropertyTree at(List<String> keys) {
        PropertyTree child = keys.isEmpty() ? this : children.get(spelling(keys.get(0)));
        return child == null || keys.isEmpty() ? child : child.at(keys.subList(1, keys.size()));
    }

    /** A copy with another tree below these keys, or with none. */
    PropertyTree with(List<String> keys, @Nullable PropertyTree other) {
        PropertyTree copy = withoutChildren();
        copy.children.putAll(children);
        String key = spelling(keys.get(0));
        PropertyTree child = children.get(key);
        if (child == null && other != null) {
            child = new PropertyTree(
                    path + "." + key,
                    type.toClass().isRecord()
                            ? requireNonNull(keys(type.toClass()).get(key))
                            : type.getGeneric(1));
        }
        PropertyTree changed =
                keys.size() == 1 || child == null ? other : child.with(keys.subList(1, keys.size()), other);
        if (changed == null) {
            copy.children.remove(key);
        } else {
            copy.children.put(key, changed);
        }
        return copy;
    }

    PropertyTree withoutChildren() {
        return new PropertyTree(path, type);
    }

    /** The trees that hold a value, by the keys that lead to them. */
    Map<List<String>, PropertyTree> leaves() {
        Map<List<String>, PropertyTree> leaves = new LinkedHashMap<>();
        if (!values.isEmpty()) {
            leaves.put(List.of(), this);
        }
        children.forEach((key, child) -> child.leaves()
                .forEach((keys, leaf) ->
                        leaves.put(Stream.concat(Stream.of(key), keys.stream()).toList(), leaf)));
        return leaves;
    }

    /** The value in its declared type; null if it is not set. */
    @Nullable
    Object value() {
        Property first = property();
        if (first == null || (first.isEmpty() && type.toClass() != List.class)) {
            return null;
        }
        Object raw = raw();
        return raw.equals("") && type.toClass() != String.class && type.toClass() != List.class
                ? null
                : Property.convert(raw, type, first);
    }

    @Nullable
    String text() {
        return (String) value();
    }

    /** The text, or the list of texts, of an entry of a map. It is resolved once, for a placeholder may be random. */
    Object raw() {
        Object known = resolved;
        if (known == null) {
            resolved = known = resolve();
        }
        return known;
    }

    private Object resolve() {
        Property plain = values.get(List.of());
        return plain != null
                ? plain.value().toString()
                : values.entrySet().stream()
                        .sorted(Comparator.comparingInt(
                                each -> Integer.parseInt(each.getKey().get(0).replaceAll("\\D", ""))))
                        .map(each -> each.getValue().value().toString())
                        .toList();
    }

    /** A value of any shape; missing if it is not set. */
    JsonNode tree() {
        ObjectNode holder = Json.NODES.objectNode();
        values.forEach((steps, property) -> {
            JsonPointer pointer = JsonPointer.compile("/value"
                    + steps.stream()
                            .map(step -> Json.step(step.replaceAll("^\\[(\\d+)]$", "$1")))
                            .collect(Collectors.joining()));
            JsonNode value = Json.MAPPER.valueToTree(property.value());
            int index = steps.isEmpty() || !steps.get(steps.size() - 1).startsWith("[")
                    ? -1
                    : pointer.last().getMatchingIndex();
            if (index >= 0) {
                holder.withArray(pointer.head()).add(value);
            } else {
                holder.withObject(pointer.head()).set(pointer.last().getMatchingProperty(), value);
            }
        });
        return holder.path("value");
    }

    /** A property that gives this tree a value, to say where a fault lies. */
    @Nullable
    Property property() {
        return values.values().stream().findFirst().orElse(null);
    }

    ConfigurationException invalid(String problem, String remedy) {
        Property property = property();
        return property == null ? new ConfigurationException(path, problem, remedy) : property.invalid(problem, remedy);
    }

    /** The key as this tree spells it. */
    private String spelling(String key) {
        return hasExactKeys()
                ? key
                : Names.spellings(key, children.keySet()).stream().findFirst().orElse(key);
    }

    /** Another source may spell the same name in its own way. In a query, though, $top and top are two names. */
    private boolean hasExactKeys() {
        return path.matches(".*\\.(query|params|on-status|after-response)");
    }

    private void add(Property property, List<String> steps) {
        Class<?> kind = type.toClass();
        if (steps.isEmpty() && kind == CredentialsProperties.class && Mistakes.lacksScheme(path)) {
            // It is refused later, when the document can say which schemes there are.
            values.put(steps, property);
        } else if (steps.isEmpty() && (kind.isRecord() || kind == Map.class)) {
            if (!property.isEmpty()) {
                throw property.invalid(
                        "it takes keys, and not a value.",
                        kind.isRecord() ? Names.suggest("", keys(kind).keySet()) : "Write its entries as name: value.");
            }
        } else if (kind.isRecord()) {
            int length = keyLength(type, steps, property.variable());
            if (length == 0) {
                throw property.invalid(
                        "there is no key '" + steps.get(0) + "'.",
                        Names.suggest(steps.get(0), keys(kind).keySet()));
            }
            String key = Names.spellings(
                            String.join("-", steps.subList(0, length)),
                            keys(kind).keySet())
                    .get(0);
            descend(key, requireNonNull(keys(kind).get(key)), property, steps, length);
        } else if (kind == Map.class) {
            addEntry(property, steps);
        } else if (!steps.isEmpty()
                && kind != Object.class
                && !(isIndex(steps, property.variable())
                        && (kind == List.class || path.matches(".*\\.(headers|query|params)\\..*")))) {
            throw property.invalid("'" + path + "' takes a plain value.", "Remove what follows it.");
        } else if (property.rank() <= rank) {
            if (property.rank() < rank) {
                values.clear();
            }
            rank = property.rank();
            values.put(steps, property);
        }
    }

    private void addEntry(Property property, List<String> steps) {
        ResolvableType entry = type.getGeneric(1);
        boolean variable = property.variable();
        int most = steps.size() > 1 && !variable && isIndex(steps.subList(steps.size() - 1, steps.size()), false)
                ? steps.size() - 1
                : steps.size();
        // A name may have dots, or in a variable underscores: it ends where the keys of its record begin.
        boolean dotted = variable || !path.endsWith(".clients");
        int length = !entry.toClass().isRecord()
                ? most
                : IntStream.range(1, dotted ? steps.size() : 1)
                        .filter(n -> fits(entry, steps.subList(n, steps.size()), variable))
                        .boxed()
                        .max(Comparator.comparing((Integer n) -> variable && has(String.join("", steps.subList(0, n))))
                                .thenComparing(Comparator.reverseOrder()))
                        .orElse(1);
        String written =
                String.join(variable ? "-" : ".", steps.subList(0, length)).replaceFirst("^\\[(\\d+)]$", "$1");
        String key = !variable && hasExactKeys()
                ? written
                : Names.spellings(written, children.keySet()).stream()
                        .filter(known -> variable || requireNonNull(children.get(known)).firstRank != property.rank())
                        .findFirst()
                        .orElse(written);
        descend(key, entry, property, steps, length);
    }

    private void descend(String key, ResolvableType inner, Property property, List<String> steps, int length) {
        PropertyTree child = children.computeIfAbsent(key, name -> new PropertyTree(path + "." + name, inner));
        child.firstRank = Math.min(child.firstRank, property.rank());
        child.add(property, steps.subList(length, steps.size()));
    }

    /** Whether the steps name a value of the type. */
    private static boolean fits(ResolvableType type, List<String> steps, boolean variable) {
        Class<?> kind = type.toClass();
        if (!kind.isRecord()) {
            return kind == Map.class
                    ? !steps.isEmpty()
                    : kind == Object.class || steps.isEmpty() || isIndex(steps, variable);
        }
        int length = keyLength(type, steps, variable);
        return length > 0
                && fits(
                        requireNonNull(keys(kind)
                                .get(Names.spellings(
                                                String.join("-", steps.subList(0, length)),
                                                keys(kind).keySet())
                                        .get(0))),
                        steps.subList(length, steps.size()),
                        variable);
    }

    /** How many steps make up a key of the record, as BASE and URL do in a variable; 0 if none do. */
    private static int keyLength(ResolvableType record, List<String> steps, boolean variable) {
        int length = Math.min(steps.size(), variable ? 4 : 1);
        while (length > 0
                && Names.spellings(
                                String.join("-", steps.subList(0, length)),
                                keys(record.toClass()).keySet())
                        .isEmpty()) {
            length--;
        }
        return length;
    }

    private static boolean isIndex(List<String> steps, boolean variable) {
        return steps.size() == 1 && steps.get(0).matches(variable ? "\\d+" : "\\[\\d+]");
    }
}
