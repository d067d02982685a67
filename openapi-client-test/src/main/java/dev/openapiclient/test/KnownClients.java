package dev.openapiclient.test;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.OpenApiClients;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Model;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Names;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The clients that a mock answers, against whose documents stubs and expectations are checked. */
final class KnownClients implements OpenApiClients {
    private static final Set<Answer.Kind> KNOWN_AHEAD =
            Set.of(Answer.Kind.VALUE, Answer.Kind.EXAMPLE, Answer.Kind.GENERATED, Answer.Kind.STREAM);

    private final Map<String, OpenApiClient> built = new ConcurrentHashMap<>();
    private volatile @Nullable OpenApiClients application;

    OpenApiClient add(OpenApiClient client) {
        built.put(client.name(), client);
        return client;
    }

    void use(OpenApiClients beans) {
        application = beans;
    }

    @Override
    public List<String> names() {
        OpenApiClients beans = application;
        return Stream.concat(beans == null ? Stream.empty() : beans.names().stream(), built.keySet().stream())
                .distinct()
                .toList();
    }

    @Override
    public OpenApiClient get(String name) {
        OpenApiClient own = built.get(name);
        return own != null ? own : requireNonNull(application, name).get(name);
    }

    List<OpenApiClient> all() {
        return names().stream()
                .map(this::get)
                .filter(client -> !OpenApiClient.isMock(client))
                .toList();
    }

    void close() {
        built.values().forEach(OpenApiClient::close);
    }

    /** A typo would make a stub that never answers, or a "never called" that always holds. */
    void check(Calls calls) {
        List<OpenApiClient> meant = meant(calls);
        if (meant.isEmpty()) {
            throw new AssertionError("There is no client '" + requireNonNullElse(calls.client, "*") + "'. "
                    + Names.suggest(
                            String.valueOf(calls.client),
                            all().stream().map(OpenApiClient::name).toList()));
        }
        if (calls.isRaw()) {
            return;
        }
        if (meant.stream()
                .noneMatch(client -> operations(client, calls).findAny().isPresent())) {
            throw new AssertionError("No operation matches '" + calls.operation + "'. "
                    + Names.suggest(
                            calls.operation,
                            meant.stream()
                                    .flatMap(client -> client.operations().stream())
                                    .map(OperationInfo::id)
                                    .toList()));
        }
        for (String name : calls.parameters) {
            List<Plan> plans =
                    meant.stream().flatMap(client -> plans(client, calls)).toList();
            if (plans.stream().allMatch(plan -> plan.parameters(name).isEmpty())) {
                throw new AssertionError("'" + calls.operation + "' has no parameter '" + name + "'. "
                        + Names.suggest(
                                name,
                                plans.stream()
                                        .flatMap(plan -> plan.parameters().stream())
                                        .map(Parameter::name)
                                        .toList()));
            }
        }
    }

    /** Makes the reply of each answer for each operation, which fails if it breaks the document. */
    void check(Calls calls, List<Answer> answers) {
        // What is generated is valid by construction, and making it for a whole document would take long.
        List<Answer> checked = answers.stream()
                .filter(each -> KNOWN_AHEAD.contains(each.kind)
                        && each.shape.checked()
                        && !(calls.operation.contains("*") && each.isMadeUp()))
                .toList();
        for (OpenApiClient client : checked.isEmpty() ? List.<OpenApiClient>of() : meant(calls)) {
            plans(client, calls)
                    .forEach(plan -> checked.forEach(answer -> Reply.check(
                            answer,
                            plan,
                            client.core().whole().settings(plan),
                            client.core().mapper())));
        }
    }

    Model make(String model, long seed) {
        List<Map.Entry<OpenApiClient, String>> found = all().stream()
                .map(client -> Map.entry(
                        client,
                        model.startsWith(client.name() + ".")
                                ? model.substring(client.name().length() + 1)
                                : model))
                .filter(each -> each.getKey().core().catalog().schemas().names().contains(each.getValue()))
                .toList();
        if (found.stream()
                        .map(each -> each.getKey().core().catalog().document())
                        .distinct()
                        .count()
                != 1) {
            throw new AssertionError(
                    found.isEmpty()
                            ? "No client has the model '" + model + "'. "
                                    + Names.suggest(
                                            model,
                                            all().stream()
                                                    .flatMap(client ->
                                                            client.core().catalog().schemas().names().stream())
                                                    .toList())
                            : "Several clients have that model. Write one of "
                                    + found.stream()
                                            .map(each -> each.getKey().name() + "." + model)
                                            .toList() + ".");
        }
        OpenApiClient client = found.get(0).getKey();
        Schema schema = client.core().catalog().schemas().named(found.get(0).getValue());
        return client.core().mapper().model(Reply.generate(schema, seed), schema, Direction.RESPONSE);
    }

    private List<OpenApiClient> meant(Calls calls) {
        return all().stream()
                .filter(client -> calls.client == null || calls.client.equals(client.name()))
                .toList();
    }

    private static Stream<Plan> plans(OpenApiClient client, Calls calls) {
        return client.core().catalog().usablePlans(operations(client, calls));
    }

    private static Stream<OperationInfo> operations(OpenApiClient client, Calls calls) {
        Catalog catalog = client.core().catalog();
        return Stream.concat(
                        catalog.operations().stream().filter(each -> calls.covers(client.name(), each)),
                        catalog.named(calls.operation).stream())
                .distinct();
    }
}
