package dev.openapiclient.typed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.error.DecodingException;
import dev.openapiclient.error.HttpStatusException;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.schema.Model;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DifferingResultsTest extends WithServer {
    private static final String SPEC = """
            openapi: 3.1.1
            paths:
              /pet:
                get:
                  operationId: pet
                  responses:
                    '200': {content: {application/json: {schema: {oneOf: [{$ref: '#/components/schemas/Pet'}, {$ref: '#/components/schemas/Failure'}]}}}}
                    '409': {content: {application/json: {schema: {$ref: '#/components/schemas/Failure'}}}}
              /home:
                get:
                  operationId: home
                  responses:
                    '200': {content: {application/json: {schema: {properties: {pets: {type: array, items: {$ref: '#/components/schemas/Pet'}}}}}}}
            components:
              schemas:
                Pet:
                  required: [kind]
                  oneOf: [{$ref: '#/components/schemas/Cat'}, {$ref: '#/components/schemas/Dog'}]
                  discriminator: {propertyName: kind, mapping: {c: Cat, d: Dog}}
                Cat: {properties: {name: {type: string}}}
                Dog: {properties: {name: {type: string}}}
                Failure: {required: [error], properties: {error: {type: string}}}
            """;

    sealed interface Answer {}

    sealed interface Pet extends Answer {}

    record Cat(String name) implements Pet {}

    record Dog(String name) implements Pet {}

    record Failure(String error) implements Answer {}

    record Home(List<Pet> pets) {}

    interface Pets {
        Answer pet();

        Home home();
    }

    @Test
    void aSealedTypeIsResolvedByDiscriminatorSchemaOrStatus() {
        Pets pets = TypedClients.create(build(spec(SPEC)), Pets.class);
        server.reply(
                Loopback.json(200, "{\"kind\":\"d\",\"name\":\"Rex\"}"),
                Loopback.json(200, "{\"error\":\"in a 200\"}"),
                Loopback.json(409, "{\"error\":\"held\"}"),
                Loopback.json(200, "{\"pets\":[{\"kind\":\"c\",\"name\":\"Tom\"},{\"kind\":\"d\",\"name\":\"Rex\"}]}"),
                Loopback.json(200, "{}"),
                Loopback.json(500, "{}"));
        assertThat(List.of(pets.pet(), pets.pet(), pets.pet()))
                .containsExactly(new Dog("Rex"), new Failure("in a 200"), new Failure("held"));
        assertThat(pets.home().pets()).containsExactly(new Cat("Tom"), new Dog("Rex"));
        assertThatThrownBy(pets::pet)
                .isInstanceOf(DecodingException.class)
                .hasMessageContaining("fits none of [Pet, Failure]");
        assertThatThrownBy(pets::pet).isInstanceOf(HttpStatusException.ServerError.class);
    }

    @Test
    void aBranchWithoutASubtypeFailsTheCheck() {
        interface Narrow {
            Pet pet();
        }
        assertThatThrownBy(() -> TypedClients.create(build(spec(SPEC)), Narrow.class))
                .hasMessageContaining("no subtype for the model 'Failure'");
    }

    @Test
    void aModelIsNamedByItsBranchAndARegisteredClassAppearsEverywhere() {
        server.reply(
                Loopback.json(200, "{\"pets\":[{\"kind\":\"c\",\"name\":\"Tom\"},{\"kind\":\"d\",\"name\":\"Rex\"}]}"));
        ApiResponse home = build(spec(SPEC).model("Dog", Dog.class))
                .operation("home")
                .blocking()
                .execute();
        assertThat(home.model().getList("pets")).extracting(Model::name).containsExactly("Cat", "Dog");
        assertThat(home.model().get("pets").get(1).value()).isEqualTo(new Dog("Rex"));
        assertThat(home.as(Object.class))
                .isEqualTo(Map.of("pets", List.of(Map.of("kind", "c", "name", "Tom"), new Dog("Rex"))));
    }
}
