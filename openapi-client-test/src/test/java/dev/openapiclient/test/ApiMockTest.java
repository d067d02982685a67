package dev.openapiclient.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.background.Delivery;
import dev.openapiclient.background.Next;
import dev.openapiclient.background.QueuedCall;
import dev.openapiclient.error.CallTimeoutException;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.response.Outcome;
import dev.openapiclient.schema.Model;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Validation;
import java.io.IOException;
import java.net.ConnectException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.http.HttpMethod;
import org.springframework.http.codec.ServerSentEvent;
import reactor.core.publisher.Flux;

class ApiMockTest {
    @RegisterExtension
    static final ApiMock APIS = ApiMock.create();

    private static final Pet REX = new Pet(1, "Rex");

    private final OpenApiClient pets = APIS.client(OpenApiClient.builder()
            .name("pets")
            .spec("classpath:pets.yaml")
            .credentials("key", Credentials.token("s3cret"))
            .set(Setting.RESPONSE_VALIDATION, Validation.FAIL));
    private final Call get = pets.operation("getPet").param("id", 1);

    record Pet(Integer id, String name) {}

    @RepeatedTest(2)
    void startsEachTestAfreshAndTheLatestMatchingStubAnswers() {
        assertThat(APIS).calledNothingElse();
        APIS.when("get*").answer(Answer.status(404));
        APIS.when(Calls.to("pets", "GET /pets/{id}").param("id", "1")).returns(REX);
        APIS.when(Calls.to("getPet").param("id", Integer.class, id -> id > 9))
                .answer(Answer.from(request ->
                        Answer.of(Map.of("name", "No. " + request.arguments().get("id")))));
        assertThat(get.blocking().retrieve(Pet.class)).isEqualTo(REX);
        assertThat(get.param("id", 10).blocking().retrieve(Pet.class).name()).isEqualTo("No. 10");
        assertThat(get.param("id", 2).onStatus(404, Outcome.empty()).blocking().retrieve(Pet.class))
                .isNull();
        assertThatThrownBy(get.param("id", "x").blocking()::execute).isInstanceOf(InvalidRequestException.class);
        assertThat(APIS)
                .calledTimes(3, Calls.to("getPet").header("Authorization", "Bearer s3cret"))
                .neverCalled("deletePet")
                .calledNothingElse();
    }

    @Test
    void aSequenceIsRetriedWithoutWaiting() {
        APIS.when("getPet")
                .answer(
                        Answer.failure(new ConnectException("refused")),
                        Answer.status(503).header("Retry-After", "86400"),
                        Answer.of(REX).header("Content-Type", "application/xml"));
        assertThat(get.timeout(Duration.ofDays(2)).blocking().retrieve(Pet.class))
                .isEqualTo(REX);
        APIS.when("getPet").answer(Answer.of(REX).after(Duration.ofDays(1)));
        assertThatThrownBy(get.timeout(Duration.ofMillis(50)).blocking()::execute)
                .isInstanceOf(CallTimeoutException.class);
    }

    @Test
    void anUnstubbedCallShowsTheNearestStubsAndFailsTheTestEvenIfSwallowed() {
        APIS.when("deletePet").answer(Answer.status(204));
        APIS.when(Calls.to("addPet").bodyContaining(Map.of("name", "Tom"))).returns(REX);
        assertThatThrownBy(pets.operation("addPet").body(REX).blocking()::execute)
                .isInstanceOf(OpenApiClientException.class)
                .hasMessageEndingWith("""
                No stub matches pets.addPet: POST http://127.0.0.1:9/v1/pets {"id":1,"name":"Rex"}
                Nearest stubs:
                  addPet(a part of a body), but its body at /name is "Rex", not "Tom"
                  deletePet, but it is a call of pets.addPet""");
        assertThatThrownBy(APIS::endTest)
                .isInstanceOf(AssertionError.class)
                .hasMessageStartingWith("No stub matches pets.addPet");
    }

    @Test
    void stubsAreCheckedAgainstTheDocument() {
        Map<org.assertj.core.api.ThrowableAssert.ThrowingCallable, String> wrong = Map.of(
                () -> APIS.when("getPat"),
                "Declared: getPet",
                () -> APIS.when(Calls.to("cats", "getPet")),
                "no client 'cats'",
                () -> APIS.when(Calls.to("getPet").param("pet", 1)),
                "no parameter 'pet'",
                () -> APIS.when("getPet").answer(Answer.status(418)),
                "418 is not declared",
                () -> APIS.when("getPet").returns(Map.of("id", 1)),
                "body at /name",
                () -> APIS.when("getPet").returns("{\"name\":1}"),
                "body at /name",
                () -> APIS.when("deletePet").returns(REX),
                "status 204 has none",
                () -> APIS.when("getPet").answer(Answer.example("broken")),
                "body at /id",
                () -> APIS.when("getPet").answer(Answer.generated().with("nmae", "x")),
                "Declared: name",
                () -> assertThat(APIS).neverCalled("getPat"),
                "No operation matches");
        wrong.forEach((stub, reason) ->
                assertThatThrownBy(stub).isInstanceOf(AssertionError.class).hasMessageContaining(reason));
        APIS.when("getPet").answer(Answer.status(418, "{broken").unchecked());
        assertThat(get.set(Setting.RESPONSE_VALIDATION, Validation.OFF)
                        .blocking()
                        .execute()
                        .text())
                .isEqualTo("{broken");
    }

    @Test
    void answersComeFromExamplesOrTheSchema() {
        APIS.when("getPet")
                .answer(
                        Answer.example(),
                        Answer.generated(1).with("name", "Tom"),
                        Answer.generated(1),
                        Answer.generated(2));
        List<Model> answers = get.retrieve(Model.class).repeat(3).collectList().block();
        assertThat(answers.get(0).as(Pet.class)).isEqualTo(REX);
        assertThat(answers.get(1)).isEqualTo(answers.get(2).with("name", "Tom"));
        assertThat(answers.get(2)).isEqualTo(APIS.make("Pet", 1)).isNotEqualTo(answers.get(3));
        assertThat(answers.get(3).getString("chip")).matches("[A-Z]{2}\\d{4}");
        APIS.when("listPets").answer(Answer.generated().with("/pets/0/name", "First"));
        assertThat(pets.operation("listPets")
                        .paginate(Pet.class)
                        .collectList()
                        .block()
                        .get(0)
                        .name())
                .isEqualTo("First");
    }

    @Test
    void oneSwitchAnswersEverythingAndTheReportListsIt() throws IOException {
        APIS.answerEverything();
        assertThat(pets.operations()).allMatch(each -> pets.operation(each.id())
                .example()
                .blocking()
                .execute()
                .status()
                .is2xxSuccessful());
        APIS.endTest();
        assertThat(APIS.coverage())
                .contains("pets: 5 of 5 operations called")
                .isEqualTo(Files.readString(Path.of("target/openapi-coverage.txt")));
    }

    @Test
    void streamsRawCallsAndTheRealServer() {
        APIS.when("watch")
                .answer(Answer.stream(Flux.just(
                                REX, ServerSentEvent.builder(REX).event("again").build())
                        .concatWith(Flux.never())));
        assertThat(pets.operation("watch").stream(Pet.class)
                        .take(2)
                        .collectList()
                        .block())
                .containsExactly(REX, REX);
        APIS.when(Calls.raw(HttpMethod.GET, "/beta")).returns(List.of(1));
        assertThat(pets.raw(HttpMethod.GET, "/beta").blocking().retrieve(String.class))
                .isEqualTo("[1]");
        reactor.netty.DisposableServer real = reactor.netty.http.server.HttpServer.create()
                .host("127.0.0.1")
                .handle((request, response) -> response.status(404).send())
                .bindNow();
        APIS.when("getPet").answer(Answer.realServer());
        assertThat(get.set(Setting.BASE_URL, "http://127.0.0.1:" + real.port())
                        .blocking()
                        .execute()
                        .status()
                        .value())
                .isEqualTo(404);
        real.disposeNow();
    }

    @Test
    void aFailedVerificationListsWhatWasCalled() {
        APIS.answerEverything();
        Stream.of(
                        get,
                        pets.operation("addPet").body(REX),
                        pets.operation("listPets").param("limit", 5))
                .forEach(call -> call.blocking().execute());
        assertThat(APIS)
                .calledInOrder(Calls.to("getPet"), Calls.to("listPets").params(Map.of("limit", 5)))
                .called(Calls.to("addPet").body(REX))
                .calledNothingElse();
        assertThatThrownBy(() -> assertThat(APIS).called(Calls.to("getPet").param("id", 2)))
                .hasMessageContainingAll(
                        "getPet(id=2) to be called at least once, but found 0",
                        "pets.getPet: GET http://127.0.0.1:9/v1/pets/1 (its id is 1)",
                        "pets.addPet");
        assertThatThrownBy(() -> assertThat(APIS).calledInOrder(Calls.to("addPet"), Calls.to("getPet")))
                .hasMessageContaining("getPet is missing from its place");
        assertThatThrownBy(() -> assertThat(APIS).called("getPet").calledNothingElse())
                .hasMessageContaining("pets.addPet")
                .hasMessageNotContaining("pets.getPet");
        assertThatThrownBy(() -> assertThat(APIS).called(Calls.to("listPets").params(Map.of())))
                .hasMessageContaining("it also has [limit]");
        assertThatThrownBy(() -> assertThat(APIS).called(Calls.to("addPet").body(Map.of("name", "Rex"))))
                .hasMessageContaining("at /id is 1, not absent");
    }

    @Test
    void handlersAndResolversWorkWithoutSpring() {
        APIS.handler(
                        "stop",
                        attempt -> Next.giveUp(
                                "status " + attempt.response().status().value()))
                .credentialsResolver((client, user) -> Map.of("key", Credentials.token(user)));
        APIS.when("getPet").answer(Answer.status(503));
        APIS.background().submit(get, Delivery.now().credentialsOf("ann").onStatus("5xx", "stop"));
        APIS.runQueued();
        assertThat(APIS).called(Calls.to("getPet").header("Authorization", "Bearer ann"));
        assertThat(APIS.background().failed(9)).extracting(QueuedCall::reason).containsExactly("status 503");
    }

    @Test
    void backgroundCallsWaitInMemoryUntilTheTestRunsThem() {
        Calls add = Calls.to("addPet").body(REX);
        APIS.when(add).answer(Answer.status(503), Answer.of(REX));
        APIS.background()
                .submit(
                        pets.operation("addPet").body(REX),
                        Delivery.after(Duration.ofHours(1)).onQueue("slow"));
        assertThat(APIS)
                .queued(add, "slow", Duration.ofHours(1))
                .neverPerformed(add)
                .neverQueued(Calls.to("getPet"))
                .calledNothingElse();
        assertThatThrownBy(() -> assertThat(APIS).queued(add, "fast"))
                .hasMessageContaining("(on slow after PT1H, not performed)");
        assertThat(List.of(APIS.runQueued(), APIS.runQueued(), APIS.runQueued()))
                .containsExactly(1, 1, 0);
        assertThat(APIS).performed(add).calledTimes(2, add);
    }
}
