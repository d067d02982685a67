package dev.openapiclient.bench;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.bench.Workload.Receipt;
import dev.openapiclient.typed.TypedClients;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import reactor.core.publisher.Mono;

/** Twenty values under a {@code oneOf}, sent and read. */
final class UnionTasks {
    private static final String SPEC = "classpath:chat.yaml";
    private static final int VALUES = 20;

    private UnionTasks() {}

    record Message(String role, String content) {}

    record Talk(String model, List<Message> messages, double temperature, List<String> stop) {}

    sealed interface Event {}

    record Paid(String order, long cents) implements Event {}

    record Shipped(String order, String carrier) implements Event {}

    record Events(List<Event> events) {}

    /** Without a schema, Jackson must be told of the tag. */
    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
    @JsonSubTypes({
        @JsonSubTypes.Type(value = MarkedPaid.class, name = "Paid"),
        @JsonSubTypes.Type(value = MarkedShipped.class, name = "Shipped")
    })
    sealed interface MarkedEvent {}

    record MarkedPaid(String order, long cents) implements MarkedEvent {}

    record MarkedShipped(String order, String carrier) implements MarkedEvent {}

    record MarkedEvents(List<MarkedEvent> events) {}

    interface Api {
        Mono<Receipt> talk(Talk body);

        Mono<Events> listEvents();
    }

    static Task chat() {
        Talk talk = new Talk(
                "quick",
                IntStream.range(0, VALUES)
                        .mapToObj(i -> new Message(
                                i % 2 == 0 ? "user" : "assistant", "Remark " + i + " on the grain of oak planks."))
                        .toList(),
                0.7,
                List.of("DONE"));
        Map<String, Task.Way> ways =
                Task.byHand(HttpMethod.POST, "/talks", request -> request.contentType(MediaType.APPLICATION_JSON)
                        .bodyValue(talk)
                        .retrieve()
                        .bodyToMono(Receipt.class));
        ways.put("dynamic", means -> {
            OpenApiClient client = means.ours(SPEC).build();
            return () -> client.operation("talk").body(talk).retrieve(Receipt.class);
        });
        ways.put("typed", means -> {
            Api api = TypedClients.create(means.ours(SPEC).build(), Api.class);
            return () -> api.talk(talk);
        });
        return new Task(() -> Workload.RECEIPT, 1, ways);
    }

    static Task sealed() {
        String events = IntStream.range(0, VALUES)
                .mapToObj(i -> i % 2 == 0
                        ? "{\"type\":\"Paid\",\"order\":\"o-" + i + "\",\"cents\":1250}"
                        : "{\"type\":\"Shipped\",\"order\":\"o-" + i + "\",\"carrier\":\"Night Owl Freight\"}")
                .collect(Collectors.joining(",", "{\"events\":[", "]}"));
        Map<String, Task.Way> ways = Task.byHand(
                HttpMethod.GET, "/events", request -> request.retrieve().bodyToMono(MarkedEvents.class));
        ways.put("dynamic", means -> {
            OpenApiClient client = means.ours(SPEC).build();
            return () -> client.operation("listEvents").retrieve(Events.class);
        });
        ways.put("typed", means -> TypedClients.create(means.ours(SPEC).build(), Api.class)::listEvents);
        return new Task(() -> events.getBytes(StandardCharsets.UTF_8), VALUES, ways);
    }
}
