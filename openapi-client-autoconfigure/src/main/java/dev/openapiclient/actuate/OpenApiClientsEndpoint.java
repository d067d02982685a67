package dev.openapiclient.actuate;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.OpenApiClients;
import dev.openapiclient.engine.LiveDocument;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.UnknownOperationException;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.request.KnownSecrets;
import dev.openapiclient.response.ContractViolation;
import dev.openapiclient.scaffold.Scaffold;
import dev.openapiclient.schema.Secrets;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.SecurityContext;
import org.springframework.boot.actuate.endpoint.Show;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.WebEndpoint;
import org.springframework.context.event.EventListener;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;

/** Lists the clients and shows the request that each operation would send. It is read-only and never sends one. */
@Internal
@WebEndpoint(id = "openapiclients")
public final class OpenApiClientsEndpoint {
    private static final String HTML = "text/html;charset=UTF-8";

    private final OpenApiClients clients;
    private final ClientEnvironments environments;
    private final Iterable<EndpointSection> sections;
    private final Show showValues;
    private final Set<String> roles;
    private final PreviewPage page;
    private final DriftLog drift = new DriftLog();

    public OpenApiClientsEndpoint(
            OpenApiClients clients,
            ClientEnvironments environments,
            Iterable<EndpointSection> sections,
            Show showValues,
            Set<String> roles,
            String path) {
        this.page = new PreviewPage(path);
        this.clients = clients;
        this.environments = environments;
        this.sections = sections;
        this.showValues = showValues;
        this.roles = roles;
    }

    @EventListener
    public void note(ContractViolation violation) {
        drift.add(violation);
    }

    @ReadOperation
    public Map<String, Object> clients() {
        Members members = new Members()
                .put(
                        "clients",
                        clients.names().stream()
                                .map(name -> summary(name, clients.get(name)).map())
                                .toList());
        sections.forEach(section -> members.put(section.name(), section.describe()));
        return members.map();
    }

    /** @param findings false to leave out what swagger-parser finds, which takes seconds the first time in a large document */
    @ReadOperation
    public WebEndpointResponse<Map<String, Object>> client(@Selector String client, @Nullable Boolean findings) {
        return answer(new Members(), () -> {
            OpenApiClient found = find(client, null);
            List<Map<String, Object>> operations = found.operations().stream()
                    .map(each -> OperationView.summary(each, found.core().catalog()))
                    .map(Members::map)
                    .toList();
            return summary(client, found)
                    .put("operations", operations)
                    .put(
                            "descriptionHtml",
                            Markdown.html(
                                    found.core().catalog().document().root().at("/info/description")))
                    .put(
                            "settings",
                            environments.settings(client).stream()
                                    .map(each -> new Members()
                                            .put("name", each.name())
                                            .put("value", each.value())
                                            .put("level", each.level())
                                            .put("source", each.source())
                                            .map())
                                    .toList())
                    .put("drift", drift.of(found.name()))
                    .put("findings", Boolean.FALSE.equals(findings) ? null : found.findings())
                    .put(
                            "servers",
                            found.servers().stream()
                                    .map(server -> Map.of(
                                            "url",
                                            Secrets.USUAL.maskUrl(server.url()),
                                            "name",
                                            server.name(),
                                            "description",
                                            server.description()))
                                    .toList())
                    .put(
                            "previews",
                            environments.previews(client).stream()
                                    .map(each -> Map.of(
                                            "name",
                                            each.name(),
                                            "operation",
                                            each.call().invocation().plan().id()))
                                    .toList());
        });
    }

    /**
     * @param params a JSON object
     * @param body JSON, or the text of a body that is not JSON
     * @param preview the name of a declared preview, or of an example in the document, to start from
     */
    @ReadOperation
    public WebEndpointResponse<Map<String, Object>> operation(
            SecurityContext security,
            @Selector String client,
            @Selector String operation,
            @Nullable String params,
            @Nullable String body,
            @Nullable String environment,
            @Nullable String contentType,
            @Nullable String preview) {
        Members members = new Members();
        return answer(members, () -> {
            OperationView view =
                    new OperationView(client, find(client, environment), operation, environments.previews(client));
            members.put("operation", view.describe());
            view.preview(view.call(preview, params, body, contentType), showValues.isShown(security, roles), members);
            return members.put(
                    "environment", StringUtils.hasText(environment) ? environment : environments.active(client));
        });
    }

    /**
     * What the page asks for when it is opened.
     *
     * @param part {@code schemas}, {@code schema}, {@code source}, or one of the page's own files
     * @param key which schema, as {@code schemas} lists it
     * @param at the way from that schema down to one of its parts
     */
    @ReadOperation
    public WebEndpointResponse<?> part(
            @Selector String client,
            @Selector String operation,
            @Selector String part,
            @Nullable String key,
            @Nullable String at) {
        WebEndpointResponse<?> asset = PreviewPage.asset(part);
        return asset != null
                ? asset
                : answer(new Members(), () -> {
                    OpenApiClient found = find(client, null);
                    Plan plan = found.operation(operation).invocation().plan();
                    return switch (part) {
                        case "schemas" -> new Shapes(plan).describe();
                        case "schema" -> new Members().put("schema", new Shapes(plan).open(key, at));
                        case "source" -> new Members().put("source", Scaffold.source(found.core(), plan.id()));
                        default ->
                            throw new UnknownOperationException(
                                    "There is no part '" + part + "'. Ask for schemas, schema or source.");
                    };
                });
    }

    @ReadOperation(produces = HTML)
    public String page() {
        return page.html(0);
    }

    @ReadOperation(produces = HTML)
    public String clientPage(@Selector String client) {
        return page.html(1);
    }

    @ReadOperation(produces = HTML)
    public String operationPage(@Selector String client, @Selector String operation) {
        return page.html(2);
    }

    private Members summary(String name, OpenApiClient client) {
        LiveDocument document = client.core().document();
        Members members = new Members()
                .put("name", name)
                .put("environment", environments.active(name))
                .put("environments", environments.declared(name))
                .put("document", DocumentHealth.describe(document.state()));
        Catalog catalog = document.ifLoaded();
        if (catalog == null) {
            return members;
        }
        JsonNode info = catalog.document().root().path("info");
        members.put("title", Json.text(info.path("title")))
                .put("version", Json.text(info.path("version")))
                .put("operationCount", catalog.operations().size());
        try {
            return members.put(
                    "baseUrl",
                    KnownSecrets.in(client.core().settings(), catalog).mask(client.baseUrl()));
        } catch (ConfigurationException onlyOperationsHaveServers) {
            return members;
        }
    }

    private OpenApiClient find(String client, @Nullable String environment) {
        if (!clients.names().contains(client)) {
            throw new UnknownOperationException(
                    "There is no client '" + client + "'. " + Names.suggest(client, clients.names()));
        }
        if (!StringUtils.hasText(environment) || environment.equals(environments.active(client))) {
            return clients.get(client);
        }
        if (!environments.declared(client).contains(environment)) {
            throw new InvalidRequestException("there is no environment '" + environment + "'. "
                            + Names.suggest(environment, environments.declared(client)))
                    .in(client, null);
        }
        return environments.in(client, environment);
    }

    /** @param partial what is known by the time of a failure, which is shown with it */
    private static WebEndpointResponse<Map<String, Object>> answer(Members partial, Supplier<Members> work) {
        try {
            return new WebEndpointResponse<>(work.get().map());
        } catch (OpenApiClientException failure) {
            int status = failure instanceof UnknownOperationException
                    ? WebEndpointResponse.STATUS_NOT_FOUND
                    : WebEndpointResponse.STATUS_BAD_REQUEST;
            partial.put("status", status).put("message", failure.getMessage());
            if (failure instanceof InvalidRequestException invalid) {
                partial.put("violations", OperationView.describe(invalid.violations()));
            }
            return new WebEndpointResponse<>(partial.map(), status);
        }
    }
}
