package dev.openapiclient.bench;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.bench.Workload.Receipt;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Validation;
import dev.openapiclient.support.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.util.Assert;
import org.springframework.util.MultiValueMap;
import org.springframework.web.reactive.function.BodyInserters;
import tools.jackson.databind.JsonNode;

/** Calls on GitHub's and Stripe's documents, which are read from a copy of the APIs.guru directory. */
final class VendorTasks {
    /** The system property that names the directory's folder {@code api}. */
    static final String DIRECTORY = "bench.directory";

    static final List<String> NAMES = List.of("issue", "form", "reply", "tree");

    private static final String GITHUB = "github.com/api.github.com.json";
    private static final String ISSUES = "/repos/{owner}/{repo}/issues";
    /** As many of the document's example as make 100 KB. */
    private static final int LISTED = 16;

    private VendorTasks() {}

    record NewIssue(String title, String body, List<String> labels, List<String> assignees, int milestone) {}

    record User(long id, String login, String url) {}

    record Label(long id, String name, String color) {}

    /** The part of an issue that a program might want. The rest is skipped, which makes reading cheap. */
    record Issue(
            long id,
            int number,
            String url,
            String state,
            String title,
            String body,
            User user,
            List<Label> labels,
            List<User> assignees,
            int comments) {}

    static Task issue() {
        NewIssue issue = new NewIssue(
                "The plank is warped",
                "It rocks on a flat floor. ".repeat(7),
                List.of("bug", "wood"),
                List.of("ada"),
                2);
        Map<String, Task.Way> ways = Task.byHand(
                HttpMethod.POST,
                ISSUES,
                request -> request.contentType(MediaType.APPLICATION_JSON)
                        .bodyValue(issue)
                        .retrieve()
                        .bodyToMono(Receipt.class),
                "sawmill",
                "planks");
        ways.put("dynamic", means -> {
            OpenApiClient client = means.ours(file(GITHUB).toUri().toString()).build();
            return () -> client.operation("issues/create")
                    .param("owner", "sawmill")
                    .param("repo", "planks")
                    .body(issue)
                    .retrieve(Receipt.class);
        });
        return new Task(() -> Workload.RECEIPT, 1, ways);
    }

    static Task form() {
        Map<String, String> flat = Map.of(
                "email", "ada@sawmill.example",
                "name", "Sawmill",
                "metadata[order]", "17",
                "address[city]", "Graz",
                "address[country]", "AT");
        Map<String, Object> nested = Map.of(
                "email",
                "ada@sawmill.example",
                "name",
                "Sawmill",
                "metadata",
                Map.of("order", "17"),
                "address",
                Map.of("city", "Graz", "country", "AT"));
        Map<String, Task.Way> ways = Task.byHand(HttpMethod.POST, "/v1/customers", request -> request.body(
                        BodyInserters.fromFormData(MultiValueMap.fromSingleValue(flat)))
                .retrieve()
                .bodyToMono(Receipt.class));
        ways.put("dynamic", means -> {
            OpenApiClient client =
                    means.ours(file("stripe.com.json").toUri().toString()).build();
            return () -> client.operation("PostCustomers").body(nested).retrieve(Receipt.class);
        });
        return new Task(() -> Workload.RECEIPT, 1, ways);
    }

    /** A list of issues. The contender "checked" is "dynamic" with response validation. */
    static Task reply(boolean asTree) {
        Class<?> type = asTree ? JsonNode.class : Issue[].class;
        Map<String, Task.Way> ways = Task.byHand(
                HttpMethod.GET, ISSUES, request -> request.retrieve().bodyToMono(type), "sawmill", "planks");
        Map.of("dynamic", Validation.OFF, "checked", Validation.FAIL)
                .forEach((name, validation) -> ways.put(name, means -> {
                    OpenApiClient client = means.ours(file(GITHUB).toUri().toString())
                            .set(Setting.RESPONSE_VALIDATION, validation)
                            .build();
                    return () -> client.operation("issues/list-for-repo")
                            .param("owner", "sawmill")
                            .param("repo", "planks")
                            .retrieve(type);
                }));
        return new Task(VendorTasks::listOfIssues, LISTED, ways);
    }

    private static byte[] listOfIssues() {
        JsonNode example = Json.MAPPER.readTree(file(GITHUB)).at("/components/examples/issue-items/value/0");
        return Json.MAPPER.writeValueAsBytes(Collections.nCopies(LISTED, example));
    }

    private static Path file(String name) {
        Path file = Path.of(System.getProperty(DIRECTORY, ""), name);
        Assert.state(Files.exists(file), "Give directory=FOLDER, in which there is " + name);
        return file;
    }
}
