package dev.openapiclient.mapping;

import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Tags;
import dev.openapiclient.support.Names;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The members of one class, matched to those of one shape. */
final class Members {
    static final String HIDDEN =
            "has no member that the mapper can reach; give its fields getters and setters, or make it a record";

    final Layout layout;
    final Shape shape;
    final List<Member> all = new ArrayList<>();
    /** The members that tell which branch this is, with the values that are sent where the class gives none. */
    final Map<String, JsonNode> tags;
    /** Why the names cannot be matched; empty if they can. Each continues the name of the class. */
    final List<String> doubts = new ArrayList<>(0);
    /** Whether any name on the wire differs from the mapper's. */
    final boolean renames;

    /** In reading, the one among the branches of a union that the class is named for. */
    volatile @Nullable Schema branch;
    /** Whether what the schema lacks has been looked for. */
    volatile boolean reviewed;

    private final Member[] inOrder;
    private final Map<String, Member> byOwnName = new HashMap<>();
    private final Map<String, Member> byWireName = new HashMap<>();

    /** Its fields are final, so a race only searches twice. */
    private @Nullable Tagged tagged;

    private record Tagged(Tags tags, @Nullable Member member) {}

    Members(Layout layout, Shape shape, Map<String, JsonNode> tags, Aliases aliases) {
        this.layout = layout;
        this.shape = shape;
        this.tags = tags;

        for (Layout.Property property : layout.properties) {
            List<String> found = aliases.find(
                    property.name(), property.javaNames(), layout.type, shape, shape.names, Spelling::member);
            if (found.size() > 1) {
                doubts.add("has the member '" + property.name() + "', which may mean any of " + found
                        + "; say which with @JsonProperty or 'model-aliases'");
            }
            String name = found.size() == 1 ? found.get(0) : property.name();
            // A member that has the very name keeps it.
            boolean taken =
                    layout.properties.stream().anyMatch(other -> other.name().equals(name));
            Member member = new Member(property, taken ? property.name() : name, shape);
            Member rival = byWireName.put(member.name.intern(), member);
            if (rival != null && !rival.property.name().equals(property.name())) {
                doubts.add("has the members '" + rival.property.name() + "' and '" + property.name()
                        + "', which both spell '" + name + "'; say which it is with @JsonProperty");
            }
            byOwnName.put(member.ownName, member);
            all.add(member);
        }
        this.inOrder = all.stream().map(member -> byOwnName.get(member.ownName)).toArray(Member[]::new);
        this.renames = all.stream().anyMatch(member -> !member.name.equals(member.property.name()));
    }

    /** @throws Misfit if a name has several candidates */
    Members certain() {
        if (!doubts.isEmpty()) {
            throw new Misfit("has the class " + layout.type.getSimpleName() + ", which " + doubts.get(0));
        }
        return this;
    }

    /** @param likely its place among the members, if the mapper keeps their order */
    @Nullable
    @SuppressWarnings("ReferenceEquality")
    Member own(String name, int likely) {
        return likely < inOrder.length && inOrder[likely].ownName == name ? inOrder[likely] : byOwnName.get(name);
    }

    @Nullable
    Member onWire(String name) {
        return byWireName.get(name);
    }

    /** As {@link #onWire}, for the tag, which is asked for with each object. */
    @Nullable
    Member tag(Tags tags) {
        Tagged known = tagged;
        if (known == null || known.tags != tags) {
            tagged = known = new Tagged(tags, onWire(tags.property()));
        }
        return known.member;
    }

    /** The mapper's name for a name that arrived. */
    String toOwn(String name) {
        Member member = byWireName.get(name);
        return member == null ? name : member.property.name();
    }

    /** The shape of a member that arrived, under either of its names. */
    Shape shapeOf(String name) {
        Member member = byWireName.get(name);
        member = member != null ? member : byOwnName.get(name);
        return member != null ? member.shape() : shape.member(name);
    }

    /** The members that the schema has under none of their names. */
    List<Member> undeclared() {
        return all.stream()
                .filter(member -> !member.declared
                        && !tags.containsKey(member.name)
                        && member.property.aliases().stream().noneMatch(shape.names::contains))
                .toList();
    }

    /** Whether the class has fields and the schema has members, but the mapper sees none. */
    boolean areHidden() {
        return all.isEmpty()
                && !layout.isOpen()
                && layout.typeProperty == null
                && !shape.names.isEmpty()
                && Arrays.stream(layout.type.getDeclaredFields())
                        .anyMatch(field -> !field.isSynthetic() && !Modifier.isStatic(field.getModifiers()));
    }

    /** As {@link #lack}, for a value whose schema names no member. */
    @Nullable
    String lackIn(JsonNode value) {
        List<String> missed = all.stream()
                .filter(member -> !value.has(member.name)
                        && member.property.aliases().stream().noneMatch(value::has))
                .filter(member ->
                        !Spelling.member(member.name, value.propertyNames()).isEmpty())
                .map(member -> member.name)
                .toList();
        return missed.isEmpty()
                ? null
                : layout.type.getSimpleName() + " has the members " + missed
                        + ", which stay unset: the value spells them"
                        + " otherwise, and no schema declares them. Name them with @JsonProperty or @JsonNaming.";
    }

    /** What a reader of this class should know, since it would take the unset members for the answer; else null. */
    @Nullable
    String lack() {
        if (areHidden()) {
            return layout.type.getSimpleName() + " " + HIDDEN + ".";
        }
        List<Member> lacking = undeclared();
        boolean sharesNothing = lacking.size() == all.size() && !shape.names.isEmpty();
        if (lacking.isEmpty() || (shape.isOpen() && !sharesNothing)) {
            return null;
        }
        String model = shape.schema.name().isEmpty() ? "its schema" : "the model '" + shape.schema.name() + "'";
        return layout.type.getSimpleName()
                + (sharesNothing ? " shares no member with " + model : " has members that " + model + " lacks")
                + ", so they may stay unset. "
                + lacking.stream()
                        .limit(3)
                        .map(member -> "For '" + member.name + "': " + Names.suggest(member.name, shape.names))
                        .collect(Collectors.joining(" "));
    }
}
