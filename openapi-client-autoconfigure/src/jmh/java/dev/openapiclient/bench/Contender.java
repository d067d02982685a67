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
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.MediaType;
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
    private static final String SPEC = "classpath:bench.yaml";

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

    /** One of the three calls, as each contender makes it. */
    static Task task(Function<Contender, Supplier<Mono<?>>> call, Supplier<byte[]> reply, int names) {
        Map<String, Function<Task.Means, Contender>> contenders = Map.of(
                "floor", means -> floor(means.builder().build(), means.baseUrl()),
                "hand", means -> byHand(means.web()),
                "builder", means -> byBuilder(means.web()),
                "proxy",
                        means -> of(HttpServiceProxyFactory.builderFor(WebClientAdapter.create(means.web()))
                                .build()
                                .createClient(Api.class)),
                "generated",
                        means -> generated(
                                new DefaultApi(new ApiClient(means.builder().build()).setBasePath(means.baseUrl()))),
                "dynamic", means -> dynamic(means.ours(SPEC).build()),
                "padded", means -> dynamic(means.ours(padded()).build()),
                "typed", means -> of(TypedClients.create(means.ours(SPEC).build(), Api.class)));
        Map<String, Task.Way> ways = new HashMap<>();
        contenders.forEach((name, contender) -> ways.put(name, means -> call.apply(contender.apply(means))));
        return new Task(reply, names, ways);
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

    private static Contender byBuilder(WebClient web) {
        return new Contender(
                () -> web.get()
                        .uri(uri -> uri.path("/shops/{shop}/items/{id}")
                                .queryParam("q", Workload.QUERY)
                                .queryParam("limit", Workload.LIMIT)
                                .build(Workload.SHOP, Workload.ID))
                        .accept(MediaType.APPLICATION_JSON)
                        .header("X-Trace", Workload.TRACE)
                        .retrieve()
                        .bodyToMono(Item.class),
                () -> web.post()
                        .uri(uri -> uri.path("/orders").build())
                        .accept(MediaType.APPLICATION_JSON)
                        .contentType(MediaType.APPLICATION_JSON)
                        .bodyValue(Workload.ORDER)
                        .retrieve()
                        .bodyToMono(Item.class),
                () -> web.get()
                        .uri(uri -> uri.path("/items").build())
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
