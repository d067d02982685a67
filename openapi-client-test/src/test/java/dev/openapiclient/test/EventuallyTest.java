package dev.openapiclient.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.OperationFailedException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.typed.Operation;
import dev.openapiclient.typed.TypedClients;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EventuallyTest {
    private static final Pet REX = new Pet(1, "Rex");

    @RegisterExtension
    final ApiMock apis = ApiMock.create();

    record Pet(int id, String name) {}

    interface Pets {
        @Operation(await = true)
        Pet addPet(Pet pet);

        @Operation(await = true)
        void deletePet(long id);
    }

    static Stream<OpenApiClient.Builder> clients() {
        return Stream.of(
                pets(),
                pets().set(Setting.POLLING_URL, "/links/status"),
                pets().set(Setting.POLLING_URL, "header.X-Job").set(Setting.POLLING_RESULT_URL, "/file"),
                pets().set(Setting.POLLING_STATUS, "/job/phase")
                        .set(Setting.POLLING_DONE, List.of("ready"))
                        .set(Setting.POLLING_FAILED, List.of("jammed"))
                        .set(Setting.POLLING_RESULT, "/pet"));
    }

    @ParameterizedTest
    @MethodSource("clients")
    void theResultOrTheFailureComesAndOnlyTheStartIsACall(OpenApiClient.Builder builder) {
        Pets pets = TypedClients.create(apis.client(builder), Pets.class);
        apis.when("addPet").answer(Answer.eventually(REX), Answer.eventuallyFailing(Map.of("message", "full")));
        assertThat(pets.addPet(REX)).isEqualTo(REX);
        assertThatThrownBy(() -> pets.addPet(REX))
                .isInstanceOfSatisfying(
                        OperationFailedException.class,
                        failure -> assertThat(String.valueOf(failure.body())).contains("full"));
        assertThat(apis.calls()).hasSize(2);
    }

    @Test
    void anOperationMayGiveNothing() {
        Pets pets = TypedClients.create(apis.client(pets()), Pets.class);
        apis.when("deletePet").answer(Answer.eventually(null));
        pets.deletePet(1);
        assertThat(apis).calledTimes(1, Calls.to("deletePet"));
    }

    @Test
    void theResultIsHeldToTheDocument() {
        Pets pets = TypedClients.create(apis.client(pets()), Pets.class);
        apis.when("addPet").answer(Answer.eventually(Map.of("id", 1)));
        assertThatThrownBy(() -> pets.addPet(REX)).hasMessageContaining("breaks the document");
        assertThat(apis.takeFailures()).singleElement().asString().contains("name");
    }

    private static OpenApiClient.Builder pets() {
        return OpenApiClient.builder().spec("classpath:pets.yaml").set(Setting.POLLING_INTERVAL, Duration.ofMinutes(9));
    }
}
