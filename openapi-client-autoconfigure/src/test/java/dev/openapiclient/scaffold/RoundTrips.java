package dev.openapiclient.scaffold;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.example.Examples;
import dev.openapiclient.mapping.ValueMapper;
import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.paging.Conventions;
import dev.openapiclient.polling.LongRunning;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.typed.Operation;
import java.io.IOException;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpMethod;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;

/**
 * Finds what scaffolded types lose. For five operations of a document, a generated JSON response is read
 * as the method's result type and written again, and a generated JSON body is read as the argument's type and sent to a
 * server. {@code RoundTrips DIRECTORY EVERY} does so for every nth document.
 */
final class RoundTrips {
    final List<String> losses = new ArrayList<>();
    int responses;
    int bodies;

    public static void main(String[] args) throws Exception {
        RoundTrips trips = new RoundTrips();
        List<Path> documents = documents(Path.of(args[0]));
        int tried = 0;
        for (int i = 0; i < documents.size(); i += Integer.parseInt(args[1]), tried++) {
            try {
                trips.run(documents.get(i), i);
            } catch (RuntimeException | AssertionError unusable) {
                trips.losses.add(documents.get(i).getFileName() + ": " + unusable);
            }
        }
        trips.losses.forEach(System.out::println);
        System.out.printf(
                "%d documents, %d responses, %d bodies, %d losses%n",
                tried, trips.responses, trips.bodies, trips.losses.size());
    }

    static List<Path> documents(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.getFileName().toString().matches("[^_].*\\.(json|yaml)"))
                    .sorted()
                    .toList();
        }
    }

    void run(Path document, long seed) throws Exception {
        Path folder = Files.createTempDirectory("scaffold");
        try (Loopback server = new Loopback();
                OpenApiClient client = OpenApiClient.builder()
                        .spec(document.toUri().toString())
                        .baseUrl(server.url())
                        .build()) {
            List<OperationInfo> operations = new ArrayList<>(client.operations());
            Collections.shuffle(operations, new Random(seed));
            List<Plan> plans = client.core()
                    .catalog()
                    .usablePlans(operations.stream())
                    .limit(5)
                    .toList();
            Compiled compiled = Compiled.of(client, plans, new Style(false, null), "", folder);
            for (Plan plan : plans) {
                java.lang.reflect.Method method = compiled.method(JavaNames.member(plan.id()));
                Trip trip = new Trip(document.getFileName() + " " + plan.id(), client, server, seed);
                trip.response(plan, method);
                trip.body(plan, method);
            }
        } finally {
            FileSystemUtils.deleteRecursively(folder);
        }
    }

    /** The first place at which the values differ. A null member counts as absent, and a time as its instant. */
    static Optional<String> difference(JsonNode expected, JsonNode actual, String place) {
        if (expected.isObject() && actual.isObject()) {
            TreeSet<String> names = new TreeSet<>(expected.propertyNames());
            names.addAll(actual.propertyNames());
            return names.stream()
                    .flatMap(name -> difference(expected.path(name), actual.path(name), place + "/" + name).stream())
                    .findFirst();
        }
        if (expected.isArray() && actual.isArray() && expected.size() == actual.size()) {
            return Stream.iterate(0, i -> i < expected.size(), i -> i + 1)
                    .flatMap(i -> difference(expected.get(i), actual.get(i), place + "/" + i).stream())
                    .findFirst();
        }
        boolean same = (Json.isAbsent(expected) && Json.isAbsent(actual))
                || Json.same(expected, actual)
                || isSameTime(Json.text(expected, ""), Json.text(actual, ""));
        return same ? Optional.empty() : Optional.of(place + ": " + expected + " became " + actual);
    }

    private static boolean isSameTime(String first, String second) {
        try {
            return OffsetDateTime.parse(first).equals(OffsetDateTime.parse(second));
        } catch (DateTimeParseException noTime) {
            return false;
        }
    }

    private final class Trip {
        private final String name;
        private final OpenApiClient client;
        private final Loopback server;
        private final long seed;
        private final ValueMapper mapper;

        Trip(String name, OpenApiClient client, Loopback server, long seed) {
            this.name = name;
            this.client = client;
            this.server = server;
            this.seed = seed;
            this.mapper = client.core().mapper();
        }

        /** The result of a paged or awaited call is no one response, so that is read from its items' or its own schema. */
        void response(Plan plan, java.lang.reflect.Method method) {
            Content content = plan.responses().successes().stream()
                    .flatMap(each -> each.contents().stream())
                    .findFirst()
                    .orElse(null);
            Class<?> returned = method.getReturnType();
            if (content == null
                    || !MediaTypes.isJson(content.type())
                    || content.schema().isBinary()
                    || plan.method().equals(HttpMethod.HEAD)
                    || returned == void.class) {
                return;
            }
            Operation how = method.getAnnotation(Operation.class);
            var settings = client.core().settings();
            Schema schema = how != null && how.await()
                    ? LongRunning.resultSchema(plan, settings)
                    : returned == Stream.class
                            ? Conventions.describe(plan, settings).itemSchema()
                            : content.schema();
            Type type = returned == Stream.class || returned == Optional.class
                    ? ResolvableType.forMethodReturnType(method).getGeneric().getType()
                    : method.getGenericReturnType();
            example(schema, Direction.RESPONSE).ifPresent(sent -> {
                responses++;
                compare("response", sent, () -> mapper.writing(Direction.RESPONSE, false)
                        .toTree(mapper.read(Json.MAPPER.writeValueAsBytes(sent), type, schema), schema));
            });
        }

        void body(Plan plan, java.lang.reflect.Method method) {
            Type type = Arrays.stream(method.getParameters())
                    .filter(each -> each.getName().equals("body"))
                    .map(Parameter::getParameterizedType)
                    .findFirst()
                    .orElse(null);
            Content content = plan.body().contents().isEmpty()
                    ? null
                    : plan.body().contents().get(0);
            // A string that is given for a body of any type counts as ready-made JSON, by design.
            if (type == null
                    || type == Object.class
                    || content == null
                    || !MediaTypes.isJson(content.type())
                    || content.schema().isBinary()) {
                return;
            }
            example(content.schema(), Direction.REQUEST).ifPresent(given -> {
                server.reply(Loopback.status(204));
                JsonNode asData;
                try {
                    asData = send(plan, given);
                } catch (RuntimeException noCallAtAll) {
                    return;
                }
                bodies++;
                compare("body", asData, () -> send(plan, mapper.read(given, type, content.schema())));
            });
        }

        private JsonNode send(Plan plan, Object body) {
            client.operation(plan.id()).example().body(body).blocking().execute();
            return Json.MAPPER.readTree(server.last().body());
        }

        private Optional<JsonNode> example(Schema schema, Direction direction) {
            return Optional.of(Examples.seeded(direction, seed).make(schema, List.of(), 4, value -> !value.isNull()))
                    .filter(value -> !Json.isAbsent(value) && schema.accepts(value, direction));
        }

        private void compare(String what, JsonNode expected, Supplier<JsonNode> actual) {
            try {
                difference(expected, actual.get(), "").ifPresent(each -> losses.add(name + ", " + what + each));
            } catch (RuntimeException failure) {
                losses.add(name + ", " + what + ": " + failure);
            }
        }
    }
}
