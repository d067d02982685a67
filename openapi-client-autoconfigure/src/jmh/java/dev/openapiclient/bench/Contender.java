package dev.openapiclient.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.bench.Workload.Item;
import dev.openapiclient.bench.Workload.Order;
import dev.openapiclient.bench.generated.ApiClient;
import dev.openapiclient.bench.generated.api.DefaultApi;
import dev.openapiclient.document.Yaml;
import dev.openapiclient.typed.TypedClients;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.MediaType;
import org.springframework.http.client.reactive.ClientHttpConnector;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.support.WebClientAdapter;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.annotation.PostExchange;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.json.JsonMapper;

/** One way to make the three calls. */
record Contender(Supplier<Mono<?>> get, Supplier<Mono<?>> post, Supplier<Mono<?>> large) {
    /** For both this library's typed client and Spring's proxy. */
    interface Api {
        @GetExchange(url = "/shops/{shop}/items/{id}", accept = "application/json")
        Mono<Item> getItem(
                @PathVariable String shop,
                @PathVariable long id,
                @RequestParam String q,
                @RequestParam int limit,
                @RequestHeader("X-Trace") String xTrace);

        @PostExchange(url = "/orders", accept = "application/json", contentType = "application/json")
        Mono<Item> placeOrder(@RequestBody Order order);

        @GetExchange(url = "/items", accept = "application/json")
        Mono<Order> listItems();
    }

    /** @param connector null for each contender's own default */
    static Contender named(String name, String baseUrl, @Nullable ClientHttpConnector connector) {
        WebClient.Builder builder =
                WebClient.builder().codecs(codecs -> codecs.defaultCodecs().maxInMemorySize(1 << 22));
        Optional.ofNullable(connector).ifPresent(builder::clientConnector);
        Supplier<OpenApiClient> ours = () -> OpenApiClient.builder()
                .spec("classpath:bench.yaml")
                .baseUrl(baseUrl)
                .webClient(builder)
                .build();
        return switch (name) {
            case "floor" -> floor(builder.build(), baseUrl);
            case "hand" -> byHand(builder.baseUrl(baseUrl).build());
            case "proxy" ->
                of(HttpServiceProxyFactory.builderFor(
                                WebClientAdapter.create(builder.baseUrl(baseUrl).build()))
                        .build()
                        .createClient(Api.class));
            case "generated" -> generated(new DefaultApi(new ApiClient(builder.build()).setBasePath(baseUrl)));
            case "dynamic" -> dynamic(ours.get());
            case "padded" ->
                dynamic(OpenApiClient.builder()
                        .spec(padded())
                        .baseUrl(baseUrl)
                        .webClient(builder)
                        .build());
            case "typed" -> of(TypedClients.create(ours.get(), Api.class));
            default -> throw new IllegalArgumentException(name);
        };
    }

    Supplier<Mono<?>> calls(String workload) {
        return switch (workload) {
            case "get" -> get;
            case "post" -> post;
            case "large" -> large;
            default -> throw new IllegalArgumentException(workload);
        };
    }

    /** The same document with 11,000 more operations. */
    private static String padded() {
        try {
            JsonNode document = Yaml.read(new ClassPathResource("bench.yaml").getContentAsString(UTF_8));
            IntStream.range(0, 11_000).forEach(i -> document.withObjectProperty("paths")
                    .putObject("/more/" + i)
                    .putObject("get")
                    .put("description", "x".repeat(1800)));
            return document.toString();
        } catch (IOException missing) {
            throw new UncheckedIOException(missing);
        }
    }

    private static Contender floor(WebClient web, String baseUrl) {
        URI item = URI.create(baseUrl + "/shops/north%20side/items/4711?q=oak%20plank&limit=25");
        URI orders = URI.create(baseUrl + "/orders");
        URI items = URI.create(baseUrl + "/items");
        ObjectReader itemReader = JsonMapper.shared().readerFor(Item.class);
        ObjectReader orderReader = JsonMapper.shared().readerFor(Order.class);
        ObjectWriter orderWriter = JsonMapper.shared().writerFor(Order.class);
        return new Contender(
                () -> web.get()
                        .uri(item)
                        .accept(MediaType.APPLICATION_JSON)
                        .header("X-Trace", Workload.TRACE)
                        .retrieve()
                        .bodyToMono(byte[].class)
                        .map(itemReader::readValue),
                () -> web.post()
                        .uri(orders)
                        .accept(MediaType.APPLICATION_JSON)
                        .contentType(MediaType.APPLICATION_JSON)
                        .bodyValue(orderWriter.writeValueAsBytes(Workload.ORDER))
                        .retrieve()
                        .bodyToMono(byte[].class)
                        .map(itemReader::readValue),
                () -> web.get()
                        .uri(items)
                        .accept(MediaType.APPLICATION_JSON)
                        .retrieve()
                        .bodyToMono(byte[].class)
                        .map(orderReader::readValue));
    }

    private static Contender byHand(WebClient web) {
        return new Contender(
                () -> web.get()
                        .uri(
                                "/shops/{shop}/items/{id}?q={q}&limit={limit}",
                                Workload.SHOP,
                                Workload.ID,
                                Workload.QUERY,
                                Workload.LIMIT)
                        .accept(MediaType.APPLICATION_JSON)
                        .header("X-Trace", Workload.TRACE)
                        .retrieve()
                        .bodyToMono(Item.class),
                () -> web.post()
                        .uri("/orders")
                        .accept(MediaType.APPLICATION_JSON)
                        .contentType(MediaType.APPLICATION_JSON)
                        .bodyValue(Workload.ORDER)
                        .retrieve()
                        .bodyToMono(Item.class),
                () -> web.get()
                        .uri("/items")
                        .accept(MediaType.APPLICATION_JSON)
                        .retrieve()
                        .bodyToMono(Order.class));
    }

    private static Contender dynamic(OpenApiClient client) {
        return new Contender(
                () -> client.operation("getItem")
                        .param("shop", Workload.SHOP)
                        .param("id", Workload.ID)
                        .param("q", Workload.QUERY)
                        .param("limit", Workload.LIMIT)
                        .param("X-Trace", Workload.TRACE)
                        .retrieve(Item.class),
                () -> client.operation("placeOrder").body(Workload.ORDER).retrieve(Item.class),
                () -> client.operation("listItems").retrieve(Order.class));
    }

    private static Contender of(Api api) {
        return new Contender(
                () -> api.getItem(Workload.SHOP, Workload.ID, Workload.QUERY, Workload.LIMIT, Workload.TRACE),
                () -> api.placeOrder(Workload.ORDER),
                api::listItems);
    }

    private static Contender generated(DefaultApi api) {
        var order =
                JsonMapper.shared().convertValue(Workload.ORDER, dev.openapiclient.bench.generated.model.Order.class);
        return new Contender(
                () -> api.getItem(Workload.SHOP, Workload.ID, Workload.QUERY, Workload.LIMIT, Workload.TRACE),
                () -> api.placeOrder(order),
                api::listItems);
    }
}
