package dev.openapiclient.autoconfigure;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.OpenApiClients;
import dev.openapiclient.actuate.ClientEnvironments;
import dev.openapiclient.actuate.EffectiveSetting;
import dev.openapiclient.actuate.NamedPreview;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.UnknownOperationException;
import dev.openapiclient.response.Callback;
import dev.openapiclient.support.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import tools.jackson.databind.JsonNode;

/** The clients of an application context, and their counterparts in other environments. */
final class Registry implements OpenApiClients, ClientEnvironments, SmartInitializingSingleton, DisposableBean {
    private final ListableBeanFactory beans;
    private final ClientFactory factory;
    private final Map<List<String>, OpenApiClient> elsewhere = new ConcurrentHashMap<>();

    Registry(ListableBeanFactory beans, ClientFactory factory) {
        this.beans = beans;
        this.factory = factory;
    }

    @Override
    public List<String> names() {
        return Arrays.stream(beans.getBeanNamesForType(OpenApiClient.class))
                .map(ClientsRegistrar::clientName)
                .toList();
    }

    @Override
    public OpenApiClient get(String name) {
        return Arrays.stream(beans.getBeanNamesForType(OpenApiClient.class))
                .filter(bean -> ClientsRegistrar.clientName(bean).equals(name))
                .findFirst()
                .map(bean -> beans.getBean(bean, OpenApiClient.class))
                .orElseThrow(() -> new OpenApiClientException(
                        "There is no client '" + name + "'. " + factory.remedyForUnknown(name, names())));
    }

    @Override
    public @Nullable String active(String client) {
        return isConfigured(client) ? factory.configured(client).levels().environment() : null;
    }

    @Override
    public List<String> declared(String client) {
        return isConfigured(client) ? factory.configured(client).levels().environments() : List.of();
    }

    @Override
    public OpenApiClient in(String client, String environment) {
        return elsewhere.computeIfAbsent(List.of(client, environment), key -> factory.forPreviews(client, environment));
    }

    @Override
    public List<EffectiveSetting> settings(String client) {
        return EffectiveSettings.of(get(client).core(), isConfigured(client) ? factory.configured(client) : null);
    }

    /** The clients that have a document to show, which a mock has not. */
    OpenApiClients withoutMocks() {
        return new OpenApiClients() {
            @Override
            public List<String> names() {
                return Registry.this.names().stream()
                        .filter(name -> !OpenApiClient.isMock(get(name)))
                        .toList();
            }

            @Override
            public OpenApiClient get(String name) {
                return Registry.this.get(name);
            }
        };
    }

    /** Gives the clients the properties as they are now. */
    void refresh() {
        factory.refresh();
        destroy();
    }

    @Override
    public List<NamedPreview> previews(String client) {
        List<NamedPreview> previews = new ArrayList<>();
        if (isConfigured(client)) {
            factory.configured(client).levels().all().forEach(level -> level.child("previews")
                    .children()
                    .forEach((name, tree) -> previews.add(new NamedPreview(name, call(get(client), tree)))));
        }
        beans.getBeanProvider(NamedPreview.class)
                .orderedStream()
                .filter(each -> each.call()
                        .invocation()
                        .client()
                        .name()
                        .equals(get(client).name()))
                .forEach(previews::add);
        return previews;
    }

    @Override
    public void afterSingletonsInstantiated() {
        List<String> configured = new ArrayList<>();
        List<String> mocked = new ArrayList<>();
        for (String name : names()) {
            if (isConfigured(name)) {
                configured.add(name);
            } else if (OpenApiClient.isMock(get(name))) {
                mocked.add(name);
            }
        }
        if (mocked.isEmpty()) {
            SharedNames.check(configured.stream().map(this::get).toList());
        }
        configured.forEach(this::previews);
        for (Callback callback : beans.getBeanProvider(Callback.class)) {
            for (String name : callback.clients()) {
                if (!configured.contains(name) && !mocked.contains(name)) {
                    throw new ConfigurationException(
                            "",
                            "A Callback bean is for the client '" + name + "', which is not under openapi.clients.",
                            Names.suggest(name, configured));
                }
            }
        }
    }

    @Override
    public void destroy() {
        elsewhere.keySet().forEach(key -> Optional.ofNullable(elsewhere.remove(key))
                .ifPresent(OpenApiClient::close));
    }

    /** Whether the client was built from properties, and is not the user's own bean. */
    private boolean isConfigured(String client) {
        return factory.hasBuilt(client, get(client));
    }

    private static Call call(OpenApiClient client, PropertyTree preview) {
        try {
            Call call = client.operation(
                            requireNonNullElse(preview.child("operation").text(), ""))
                    .params(LevelReader.entries(preview.child("params")));
            JsonNode body = preview.child("body").tree();
            String type = preview.child("content-type").text();
            call = type == null ? call : call.contentType(MediaType.parseMediaType(type));
            return body.isMissingNode() ? call : call.body(body.isString() ? body.stringValue() : body);
        } catch (UnknownOperationException | InvalidMediaTypeException invalid) {
            throw preview.child(invalid instanceof UnknownOperationException ? "operation" : "content-type")
                    .invalid(String.valueOf(invalid.getMessage()), "Correct the preview.");
        }
    }
}
