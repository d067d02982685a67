package dev.openapiclient.mapping;

import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Tags;
import java.lang.reflect.Type;
import java.time.LocalDateTime;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.ser.bean.BeanSerializerBase;

/** Compiles the bindings of Java types to shapes for one client, each once. A shape keeps its own. */
final class Mapping {
    private static final Log LOG = LogFactory.getLog(ValueMapper.class);
    private static final Pattern DATE_TIME =
            Pattern.compile("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?(Z|[+-]\\d\\d:\\d\\d)");

    final ObjectMapper jackson;
    final ObjectWriter writer;
    final Aliases aliases;

    private final String client;
    private final Map<String, Class<?>> classes;
    private final Map<Type, ObjectReader> readers = new ConcurrentHashMap<>();
    private final Map<Type, Layout> layouts = new ConcurrentHashMap<>();
    private final Map<Class<?>, Boolean> ownSerializers = new ConcurrentHashMap<>();
    private final boolean wrapsRoots;
    private final boolean unwrapsRoots;

    Mapping(String client, JsonMapper application, Map<String, Object> aliases, Map<String, Class<?>> classes) {
        this.client = client;
        this.aliases = new Aliases(aliases);
        this.classes = classes;
        this.wrapsRoots = application.isEnabled(SerializationFeature.WRAP_ROOT_VALUE);
        this.unwrapsRoots = application.isEnabled(DeserializationFeature.UNWRAP_ROOT_VALUE);
        this.jackson = WireMapper.from(application, !classes.isEmpty());
        // Jackson would give a failure a stack trace and a path, and the writing knows the place better.
        this.writer = jackson.writer().without(SerializationFeature.WRAP_EXCEPTIONS);
    }

    ObjectReader reader(Type type) {
        ObjectReader known = readers.get(type);
        return known != null
                ? known
                : readers.computeIfAbsent(type, key -> jackson.readerFor(jackson.constructType(key)));
    }

    /** @throws Misfit if JSON cannot hold the value */
    JsonNode tree(@Nullable Object value, Shape shape, Options options) {
        TreeOutput out = new TreeOutput();
        new Writing(this, options, shape, out).value(value);
        return out.tree();
    }

    @Nullable
    Class<?> registered(Schema schema) {
        return classes.isEmpty()
                ? null
                : schema.names().stream()
                        .map(classes::get)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null);
    }

    /** A time in the shape's format; null if it has none. A module's text for it stands if that is a date-time. */
    @Nullable
    JsonNode time(Object value, Shape shape, Options options) {
        if (Times.formatOf(shape) == Formats.Time.DATE_TIME
                && hasOwnSerializer(value.getClass())
                && !(value instanceof LocalDateTime && options.zone() != null)) {
            JsonNode own = jackson.valueToTree(value);
            if (own.isString() && DATE_TIME.matcher(own.stringValue()).matches()) {
                return own;
            }
        }
        return Times.write(value, shape, options);
    }

    boolean hasOwnSerializer(Class<?> type) {
        Boolean known = ownSerializers.get(type);
        return known != null
                ? known
                : ownSerializers.computeIfAbsent(
                        type,
                        key -> GuidedSerializers.isOwn(
                                jackson._serializationContext().findValueSerializer(key)));
    }

    /** The member in which both the application's root wrapping and the document put the class; null if they do not. */
    @Nullable
    String wrapper(Class<?> type, Shape shape, Direction direction) {
        if (!(direction == Direction.REQUEST ? wrapsRoots : unwrapsRoots) || shape.names.size() != 1) {
            return null;
        }
        String name = jackson.serializationConfig()
                .findRootName(jackson._serializationContext(), type)
                .getSimpleName();
        return shape.names.contains(name) && plain(layout(type), shape).onWire(name) == null ? name : null;
    }

    /** The members that the mapper writes. */
    Layout layout(Type type) {
        return layouts.computeIfAbsent(type, key -> {
            JavaType full = jackson.constructType(key);
            if (ThreeStates.isTooOld(full.getRawClass())) {
                throw new Misfit("is a JsonNullable, and its library is too old for Jackson 3; use 0.2.13 or later");
            }
            boolean bean = jackson._serializationContext().findValueSerializer(full) instanceof BeanSerializerBase;
            return new Layout(
                    full.getRawClass(),
                    bean ? Layout.describe(full, jackson.serializationConfig()) : null,
                    jackson.serializationConfig());
        });
    }

    /** The type that a class wraps with {@code @JsonValue}; null if it wraps none. */
    @Nullable
    JavaType wrapped(Class<?> type) {
        AnnotatedMember value = Layout.describe(jackson.constructType(type), jackson.serializationConfig())
                .findJsonValueAccessor();
        return value == null ? null : value.getType();
    }

    Constants constants(Class<?> type, Shape shape) {
        Constants known = shape.constants.get(type);
        return known != null
                ? known
                : shape.constants.computeIfAbsent(type, key -> new Constants(key, shape, jackson, aliases));
    }

    Subtypes subtypes(Class<?> sealed, Shape shape) {
        Subtypes known = shape.subtypes.get(sealed);
        return known != null ? known : shape.subtypes.computeIfAbsent(sealed, key -> new Subtypes(key, shape, this));
    }

    Members toRead(Layout layout, Shape shape) {
        Members known = shape.readers.get(layout);
        return known != null ? known : shape.readers.computeIfAbsent(layout, key -> forReading(key, shape));
    }

    private Members forReading(Layout layout, Shape shape) {
        Members members = bind(layout, shape);
        if (shape.isUnion && shape.schemas.size() == 1 && shape.leaves.size() > 1) {
            List<Schema> own = shape.leaves.stream()
                    .filter(leaf -> isNamedFor(layout.type, leaf))
                    .toList();
            members.branch = own.size() == 1 && !Subtypes.isFallback(layout.type) ? own.get(0) : null;
        }
        return members;
    }

    /** @param source null if a serializer of the user's own does not say what it writes */
    Members toWrite(@Nullable Object source, Shape declared, Options options) {
        Class<?> type = source == null ? Object.class : source.getClass();
        Shape shape = declared;
        Members members = toWrite(type, shape);
        // The tag that the object itself gives comes before the one that its class stands for.
        Tags tags = shape.tags();
        for (int depth = 0; tags != null && depth < Branch.DEEPEST; depth++) {
            Member tag = members.tag(tags);
            Shape branch = tag == null
                    ? shape
                    : branch(shape, tags, tag.property.getter().apply(source), options);
            members = branch == shape ? members : toWrite(type, branch);
            tags = branch == shape || !branch.isUnion ? null : branch.tags();
            shape = branch;
        }
        return members;
    }

    /** The branch that a Java value of the tag names; the shape itself if it names none. */
    Shape branch(Shape shape, Tags tags, @Nullable Object tag, Options options) {
        String text = tag == null || tag instanceof String
                ? (String) tag
                : Tags.text(
                        tag instanceof Enum<?> constant
                                ? constants(constant.getDeclaringClass(), shape.member(tags.property()))
                                        .valueOf(constant)
                                : tree(tag, shape.member(tags.property()), options));
        return text == null ? shape : shape.branch(text);
    }

    /** The members of a class in the branch that it stands for, or else in all the branches side by side. */
    Members bind(Layout layout, Shape shape) {
        Members plain = plain(layout, shape);
        boolean settled =
                plain.doubts.isEmpty() && (!shape.varies || plain.undeclared().isEmpty());
        if (!layout.isBean || (settled && !layout.writes) || Subtypes.isFallback(layout.type)) {
            return plain;
        }
        Class<?> type = layout.type;
        Schema schema = shape.schema.nonNull();
        List<Class<?>> parents = Subtypes.parents(type).toList();
        boolean alone = shape.schemas.size() == 1 && schema.alternatives().isEmpty();
        if (alone && (isNamedFor(type, schema) || (!parents.isEmpty() && !shape.varies))) {
            return within(layout, Branch.of(schema), shape);
        }
        Tags tags = shape.tags();
        if (settled && parents.isEmpty() && (tags == null || plain.onWire(tags.property()) != null)) {
            return plain;
        }
        List<Branch> branches = shape.branches();
        List<Branch> own = standingFor(type, parents, branches, shape);
        if (own.stream().map(Branch::tags).distinct().count() == 1 && (own.size() == 1 || shape.schemas.size() > 1)) {
            return within(layout, own.get(0), shape);
        }
        if (!own.isEmpty()) {
            return plain(
                    layout, shape.shapes.anyOf(own.stream().map(Branch::schema).toList()));
        }
        if (alone
                && !standingFor(type, parents, List.of(Branch.of(schema)), shape)
                        .isEmpty()) {
            return within(layout, Branch.of(schema), shape);
        }
        // What a parent lacks, one of its subtypes may have.
        Stream<Schema> family =
                Stream.concat(Stream.of(schema), branches.stream().map(Branch::schema));
        return alone && !settled ? plain(layout, shape.shapes.anyOf(family.toList())) : plain;
    }

    /** A class may be a subtype of several sealed types, and the one that covers most branches is the union's. */
    private List<Branch> standingFor(Class<?> type, List<Class<?>> parents, List<Branch> branches, Shape shape) {
        Predicate<Branch> test = parents.stream()
                .map(parent -> subtypes(parent, shape))
                .max(Comparator.comparingLong(subtypes -> branches.stream()
                        .filter(each -> subtypes.typeFor(each) != null)
                        .count()))
                .<Predicate<Branch>>map(subtypes -> branch -> subtypes.typeFor(branch) == type)
                .orElse(branch -> isNamedFor(type, branch.schema()));
        return branches.stream().filter(test).toList();
    }

    Members plain(Layout layout, Shape shape) {
        return new Members(layout, shape, Map.of(), aliases);
    }

    /** Logs once what a class that is read has and its schema lacks. */
    void review(Members members) {
        members.reviewed = true;
        warn(members, members.lack());
    }

    /** Logs once what a class would have found in a value under another spelling, where no schema names a member. */
    void review(Members members, JsonNode value) {
        members.reviewed = true;
        warn(members, members.lackIn(value));
    }

    private void warn(Members members, @Nullable String lack) {
        if (lack != null && members.shape.shapes.warned.add(lack)) {
            LOG.warn("Client '" + client + "': " + lack);
        }
    }

    private Members toWrite(Class<?> type, Shape shape) {
        Members known = shape.writers.get(type);
        return known != null ? known : shape.writers.computeIfAbsent(type, key -> bind(layout(key), shape));
    }

    private Members within(Layout layout, Branch branch, Shape shape) {
        Shape own = shape.shapes.of(branch.schema());
        // With @JsonTypeInfo, the mapper writes the tag itself.
        Map<String, JsonNode> tags =
                new LinkedHashMap<>(layout.writes && layout.typeProperty == null ? branch.tags() : Map.of());
        if (Subtypes.parents(layout.type).findAny().isEmpty()) {
            // Any other class only has the model's name, so it is given just what it could not be sent without.
            Members plain = plain(layout, own);
            tags.keySet().removeIf(name -> !branch.schema().required().contains(name) || plain.onWire(name) != null);
        }
        return new Members(layout, own, tags, aliases);
    }

    private boolean isNamedFor(Class<?> type, Schema schema) {
        return registered(schema) == type || Subtypes.names(schema).anyMatch(name -> Subtypes.isCalled(type, name));
    }
}
