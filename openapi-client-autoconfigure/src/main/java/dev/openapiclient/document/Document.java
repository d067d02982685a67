package dev.openapiclient.document;

import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Percent;
import dev.openapiclient.support.Urls;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** One self-contained OpenAPI 3 document. Immutable, and parsed piece by piece as it is used. */
@Internal
public final class Document {
    /** On a parameter or an encoding: the delimiter for each level of an array, where no style has it. */
    public static final String DELIMITERS = "x-delimiters";
    /** On a path parameter: its slashes divide segments. */
    public static final String SPANS_SEGMENTS = "x-spans-segments";
    /** On an operation: a path that goes before the server's path. */
    public static final String PATH_PREFIX = "x-path-prefix";
    /** On an operation from {@code x-ms-paths}: the query of its path's key is there to tell it from others. */
    public static final String OVERLOAD = "x-overload";
    /** On a JSON media type: the one member of the message, inside which the described value stands. */
    public static final String ENVELOPE = "x-envelope";
    /** On the root: the order of servers says nothing of which to use. */
    public static final String UNORDERED_SERVERS = "x-unordered-servers";
    /** On a reference: it leads where the document may not reach. */
    public static final String REFUSED = "x-refused";
    /** On a schema: where its {@code $dynamicRef} leads, unless the {@code anchor} named there is in scope. */
    public static final String DYNAMIC_TARGET = "x-dynamic-target";
    /** On a schema: a pointer for each {@code $dynamicAnchor} of the resource that it stood in. */
    public static final String DYNAMIC_ANCHORS = "x-dynamic-anchors";
    /** On a reference: why it was not followed. */
    static final String UNRESOLVED = "x-unresolved";

    private static final int LONGEST_CHAIN = 64;

    public final byte[] json;
    private final URI uri;
    private final JsonNode root;
    private final List<OperationEntry> operations = new ArrayList<>();
    private final Set<String> warnings;
    private final Supplier<List<String>> findings = SingletonSupplier.of(() -> SwaggerModel.findings(this));

    Document(URI uri, Index index, List<String> warnings) {
        this.uri = uri;
        this.json = index.json;
        this.root = index.root;
        this.warnings = new LinkedHashSet<>(warnings);
        index.operations.forEach(
                (path, entries) -> operations.addAll(entries != null ? entries : parseOperations(path)));
        this.warnings.addAll(index.strays);
        if (operations.isEmpty() && root.path("webhooks").isEmpty()) {
            this.warnings.add("the document has no operations");
        }
    }

    /** The address that the document was read from. */
    public URI uri() {
        return uri;
    }

    public JsonNode root() {
        return root;
    }

    /** The minor version: 0, 1 or 2 for OpenAPI 3.0, 3.1 or 3.2. */
    public int minorVersion() {
        String version = Json.text(root.path("openapi"), "").strip();
        return version.length() < 3 ? 0 : version.charAt(2) - '0';
    }

    public List<OperationEntry> operations() {
        return Collections.unmodifiableList(operations);
    }

    /** The path item of that key, with the item that it refers to. */
    public JsonNode pathItem(String path) {
        JsonNode item = root.path("paths").path(path);
        if (item instanceof ObjectNode own && resolve(item) instanceof ObjectNode shared && shared != own) {
            return Json.NODES.objectNode().setAll(shared).setAll(own).without("$ref");
        }
        return item;
    }

    /**
     * Follows references until a node that is none.
     *
     * @throws DocumentFlaw if one leads nowhere
     */
    public JsonNode resolve(JsonNode node) {
        return resolve(root, node);
    }

    /**
     * Follows one reference.
     *
     * @throws DocumentFlaw if it leads nowhere
     */
    public JsonNode follow(JsonNode reference) {
        return follow(root, reference);
    }

    /** What went wrong while loading, short of failing it. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** The warnings, and what swagger-parser finds. The first call reads the whole document. */
    public List<String> findings() {
        return findings.get();
    }

    static JsonNode resolve(JsonNode root, JsonNode node) {
        JsonNode current = node;
        for (int steps = 0; current.path("$ref").isString(); steps++) {
            if (steps == LONGEST_CHAIN) {
                throw flaw(node, "leads back to itself");
            }
            current = follow(root, current);
        }
        return current;
    }

    /** A reference without the parts of its address that may be secret. */
    static String shown(String reference) {
        int hash = reference.indexOf('#');
        return Urls.shown(reference) + (hash < 0 ? "" : reference.substring(hash));
    }

    private static JsonNode follow(JsonNode root, JsonNode reference) {
        String target = Json.text(reference.path("$ref"), "");
        boolean pointer = target.startsWith("#/") && !reference.has(UNRESOLVED);
        JsonNode found = pointer ? root.at(Percent.decode(target.substring(1))) : Json.MISSING;
        if (pointer && found.isMissingNode()) {
            found = root.at(target.substring(1));
        }
        if (found.isMissingNode()) {
            throw flaw(reference, Json.text(reference.path(UNRESOLVED), "leads nowhere"));
        }
        return found;
    }

    private static DocumentFlaw flaw(JsonNode reference, String reason) {
        return new DocumentFlaw("the reference '" + shown(Json.text(reference.path("$ref"), "")) + "' " + reason);
    }

    private List<OperationEntry> parseOperations(String path) {
        ObjectNode resolved = Json.NODES.objectNode();
        try {
            pathItem(path).forEachEntry((key, value) -> resolved.set(key, resolveIfPossible(value)));
        } catch (DocumentFlaw flaw) {
            warnings.add("the path " + path + " has no operations: " + flaw.getMessage());
        }
        return OperationEntry.of(path, resolved);
    }

    /** As {@link #resolve}, but a reference that leads nowhere is returned as it is. */
    public JsonNode resolveIfPossible(JsonNode node) {
        return resolveIfPossible(root, node);
    }

    static JsonNode resolveIfPossible(JsonNode root, JsonNode node) {
        try {
            return resolve(root, node);
        } catch (DocumentFlaw dangling) {
            return node;
        }
    }
}
