package dev.openapiclient.resource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ResourceTypeTest extends WithServer {
    private final ResourceType pets = ResourceType.of(build(spec("""
            openapi: 3.0.4
            x-pet: &pet {content: {application/json: {schema: {$ref: '#/components/schemas/Pet'}}}}
            paths:
              /pets:
                get: {operationId: listPets, tags: [pet], responses: {'200': {content: {application/json: {schema: {type: array, items: {$ref: '#/components/schemas/Pet'}}}}}}}
                put: {operationId: updatePet, tags: [pet], requestBody: *pet, responses: {'200': *pet}}
              /pets/{petId}:
                get: {operationId: getPet, tags: [pet], responses: {'200': *pet}}
                delete: {operationId: deletePet, tags: [pet]}
                patch:
                  operationId: rename
                  tags: [pet]
                  requestBody: {content: {application/json: {schema: {properties: {name: {}}}}}}
                  responses: {'200': {content: {application/json: {schema: {properties: {data: {$ref: '#/components/schemas/Pet'}}}}}}}
              /owners/{id}/pets/{petId}: {put: {operationId: adopt, tags: [pet]}}
            components: {schemas: {Pet: {properties: {id: {type: integer}, name: {type: string}}}}}
            """)), "pet", "Pet");

    @Test
    void fetchChangeUpdateDelete() {
        server.reply(
                Loopback.json(200, "{\"id\":7,\"name\":\"Tom\",\"extra\":1}"),
                Loopback.by(request -> Loopback.json(200, request.text())),
                Loopback.json(200, "{\"data\":{\"id\":7}}"),
                Loopback.status(204));
        Instance rex = pets.operation("getPet")
                .param("petId", 7)
                .one()
                .flatMap(pet -> pet.with("name", "Rex").call("updatePet"))
                .block();
        assertThat(rex.model().getString("name")).isEqualTo("Rex");
        assertThat(rex.call("rename").block()).isEqualTo(pets.instance(Map.of("id", 7)));
        assertThat(rex.call("deletePet").blockOptional()).isEmpty();
        assertThat(server.requests)
                .extracting(each -> each.line() + " " + each.text())
                .containsExactly(
                        "GET /pets/7 ",
                        "PUT /pets {\"id\":7,\"name\":\"Rex\",\"extra\":1}",
                        "PATCH /pets/7 {\"name\":\"Rex\"}",
                        "DELETE /pets/7 ");
    }

    @Test
    void aListGivesInstances() {
        server.reply(Loopback.json(200, "[{\"id\":1},{\"id\":2}]"), Loopback.status(204));
        pets.operation("listPets")
                .many()
                .concatMap(pet -> pet.call("deletePet"))
                .blockLast();
        assertThat(server.targets()).containsExactly("/pets", "/pets/1", "/pets/2");
    }

    @Test
    void ambiguityNamesTheCandidates() {
        assertThatThrownBy(pets.instance(Map.of("id", 1)).call("adopt")::block)
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("'id' fits each of [id, petId]");
        assertThatThrownBy(pets.instance(Map.of("id", 1)).with("pet_id", 2).call("deletePet")::block)
                .hasMessageContaining("any of the members [id, pet_id]");
        assertThat(server.requests).isEmpty();
        assertThat(sent(pets.instance(Map.of("id", 1))
                                .operation("adopt")
                                .param("id", 9)
                                .toCall())
                        .target())
                .isEqualTo("/owners/9/pets/1");
    }
}
