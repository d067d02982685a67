package dev.openapiclient.schema;

import dev.openapiclient.document.Document;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import tools.jackson.databind.JsonNode;

/** The schemas of one document. Each is digested once. */
@Internal
public final class Schemas {
    private static final Log LOG = LogFactory.getLog(Schemas.class);

    public final Document document;
    public final Patterns patterns = new Patterns(this::warn);
    final Judge.Factory judges;

    private final String client;
    private final Map<JsonNode, Schema> views = Collections.synchronizedMap(new IdentityHashMap<>());
    private final Map<JsonNode, Schema> unnamed = Collections.synchronizedMap(new IdentityHashMap<>());
    private final Set<String> warned = ConcurrentHashMap.newKeySet();
    private final Map<Class<?>, Object> derived = new ConcurrentHashMap<>();
    private final Schema any;

    public Schemas(String client, Document document, Function<Schemas, Judge.Factory> judges) {
        this.client = client;
        this.document = document;
        this.any = new Schema(this, List.of(), "", List.of());
        this.judges = judges.apply(this);
    }

    /** The schema that says nothing. */
    public Schema any() {
        return any;
    }

    /**
     * The view of a schema node.
     *
     * @param place what to call it if it has no title and is no reference
     */
    public Schema of(JsonNode node, String place) {
        return Json.isAbsent(node)
                ? any
                : views.computeIfAbsent(node, key -> new Schema(this, List.of(node), place, List.of()));
    }

    /** A view for questions other than its name, which leaves the node's place to be told later. */
    public Schema unnamed(JsonNode node) {
        return unnamed.computeIfAbsent(node, key -> new Schema(this, List.of(node), "", List.of()));
    }

    /** As {@link #unnamed}, for nodes that a value must all satisfy. */
    public Schema allOf(List<JsonNode> nodes) {
        return nodes.size() == 1 ? unnamed(nodes.get(0)) : new Schema(this, nodes, "", List.of());
    }

    /** The names under {@code components.schemas}. */
    public Collection<String> names() {
        return components().propertyNames();
    }

    /** A component by its name, in any spelling, or by its title. */
    public Schema named(String name) {
        List<String> found = Names.spellings(name, names());
        if (found.isEmpty()) {
            found = names().stream()
                    .filter(each ->
                            name.equals(Json.text(components().path(each).path("title"))))
                    .toList();
        }
        if (found.size() != 1) {
            throw new OpenApiClientException(
                            found.isEmpty()
                                    ? "no model '" + name + "'. " + Names.suggest(name, names())
                                    : "'" + name + "' names the models " + found + ". Use one of those.")
                    .in(client, null);
        }
        return of(components().get(found.get(0)), found.get(0));
    }

    /** The one instance of something that is worked out from these schemas, and is to be dropped with them. */
    public <T> T derived(Class<T> kind, Supplier<T> make) {
        Object known = derived.get(kind);
        return kind.cast(known != null ? known : derived.computeIfAbsent(kind, key -> make.get()));
    }

    public JsonNode components() {
        return document.root().path("components").path("schemas");
    }

    public void warn(String problem) {
        if (warned.add(problem)) {
            LOG.warn("Client '" + client + "': " + problem + ", so that constraint is not checked.");
        }
    }
}
