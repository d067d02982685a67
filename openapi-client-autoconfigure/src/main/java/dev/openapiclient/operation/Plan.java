package dev.openapiclient.operation;

import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Names;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import tools.jackson.databind.JsonNode;

/** All that a call needs to know of its operation, digested once. */
@Internal
public final class Plan {
    private final OperationInfo info;
    private final HttpMethod method;
    private final PathTemplate path;
    private final List<Parameter> parameters;
    private final Map<String, List<Parameter>> byName = new HashMap<>();
    private final List<Parameter> pathOrder;
    private final Body body;
    private final Responses responses;
    private final List<Map<String, List<String>>> security;
    private final BaseUrls baseUrls;
    private final JsonNode node;
    private final Catalog catalog;
    /** The first URL of its calls that had no values in it. */
    private volatile @Nullable URI constantUrl;

    /**
     * The request body.
     *
     * @param required whether a call needs one
     * @param contents its media types, the preferred first; empty if the operation takes none
     * @param typeParameter null unless the operation declares a {@code Content-Type} header
     */
    public record Body(
            boolean required,
            List<Content> contents,
            @Nullable TypeParameter typeParameter) {}

    /**
     * A {@code Content-Type} header among the parameters.
     *
     * @param index its place among them
     * @param allowed the values that it lists; empty if it lists none
     * @param required whether the document says so, though a call never needs it
     */
    public record TypeParameter(int index, List<MediaType> allowed, boolean required) {}

    Plan(
            OperationInfo info,
            PathTemplate path,
            List<Parameter> parameters,
            Body body,
            Responses responses,
            List<Map<String, List<String>>> security,
            BaseUrls baseUrls,
            JsonNode node,
            Catalog catalog) {
        this.info = info;
        this.method = HttpMethod.valueOf(info.method());
        this.path = path;
        this.parameters = parameters;
        this.body = body;
        this.responses = responses;
        this.security = security;
        this.baseUrls = baseUrls;
        this.node = node;
        this.catalog = catalog;
        parameters.forEach(each ->
                byName.computeIfAbsent(each.name(), name -> new ArrayList<>()).add(each));
        // A declared name that really contains a dot wins over the qualified name of another.
        parameters.forEach(each -> byName.putIfAbsent(each.key(), List.of(each)));
        this.pathOrder = path.variables().stream()
                .map(name -> parameters.stream()
                        .filter(each ->
                                each.in() == Location.PATH && each.name().equals(name))
                        .findFirst()
                        .orElseThrow())
                .toList();
    }

    public OperationInfo info() {
        return info;
    }

    public String id() {
        return info.id();
    }

    /** Parses the URL of a call. One that is just the server's and the path is parsed only once. */
    public URI parse(String url) {
        URI known = constantUrl;
        if (known != null && known.toString().equals(url)) {
            return known;
        }
        URI parsed = URI.create(url);
        // A query or a path value may be a secret, which is not to be kept.
        if (known == null && pathOrder.isEmpty() && parsed.getRawQuery() == null && url.endsWith(path.path())) {
            constantUrl = parsed;
        }
        return parsed;
    }

    public HttpMethod method() {
        return method;
    }

    public PathTemplate path() {
        return path;
    }

    /** In the order of the document, those of the path item first. */
    public List<Parameter> parameters() {
        return parameters;
    }

    /** The parameter for each variable of the path, in the path's order. */
    public List<Parameter> pathOrder() {
        return pathOrder;
    }

    /** The parameters that a caller may mean by the name: one, none, or several in different locations. */
    public List<Parameter> parameters(String name) {
        List<Parameter> exact = byName.get(name);
        return exact != null
                ? exact
                : parameters.stream()
                        .filter(each -> each.in() == Location.HEADER
                                && (each.name().equalsIgnoreCase(name)
                                        || each.key().equalsIgnoreCase(name)))
                        .toList();
    }

    /** As {@link #parameters(String)}, and failing that, those of which the name is another spelling. */
    public List<Parameter> parametersSpelled(String name) {
        List<Parameter> exact = parameters(name);
        String wanted = Names.uniform(name);
        return exact.isEmpty()
                ? parameters.stream()
                        .filter(each -> Names.uniform(each.name()).equals(wanted))
                        .toList()
                : exact;
    }

    /** The shortest name that means this parameter alone. */
    public String nameOf(Parameter parameter) {
        return parameters(parameter.name()).size() == 1 ? parameter.name() : parameter.key();
    }

    public Body body() {
        return body;
    }

    public Responses responses() {
        return responses;
    }

    /** The alternatives, each with the schemes it needs and their scopes. */
    public List<Map<String, List<String>>> security() {
        return security;
    }

    public BaseUrls baseUrls() {
        return baseUrls;
    }

    /** The operation's object in the document; missing for a raw call. */
    public JsonNode node() {
        return node;
    }

    public boolean isRaw() {
        return node.isMissingNode();
    }

    public Catalog catalog() {
        return catalog;
    }

    /** The schema of a response body. */
    public Schema responseSchema(int status, @Nullable MediaType type) {
        Content content = responses.content(status, type);
        return content == null ? catalog.schemas().any() : content.schema();
    }
}
