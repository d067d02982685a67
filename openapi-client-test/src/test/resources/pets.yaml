openapi: 3.2.0
info: {title: Pets, version: "1"}
servers: [{url: "http://127.0.0.1:9/v1"}]
security: [{key: []}]
x-pet: &pet {application/json: {schema: {$ref: "#/components/schemas/Pet"}}}
paths:
  /pets:
    get:
      operationId: listPets
      parameters: [{name: pageToken, in: query}, {name: limit, in: query, schema: {type: integer}}]
      responses:
        "200":
          headers: {X-Total: {required: true, schema: {type: integer}}}
          content:
            application/json:
              schema: {properties: {pets: {type: array, items: {$ref: "#/components/schemas/Pet"}}, nextPageToken: {type: string}}}
    post:
      operationId: addPet
      requestBody: {content: *pet}
      responses: {"201": {content: *pet}, "503": {description: Busy}}
  /pets/{id}:
    parameters: [{name: id, in: path, required: true, schema: {type: integer}}]
    get:
      operationId: getPet
      responses:
        "200":
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Pet"}
              examples: {broken: {value: {id: one}}, rex: {value: {id: 1, name: Rex}}}
            application/xml: {schema: {$ref: "#/components/schemas/Pet"}}
        "404": {description: No such pet}
        "503": {description: Busy}
    delete:
      operationId: deletePet
      responses: {"204": {description: Deleted}}
  /events:
    get:
      operationId: watch
      responses: {"200": {content: {text/event-stream: {schema: {$ref: "#/components/schemas/Pet"}}}}}
components:
  securitySchemes:
    key: {type: http, scheme: bearer}
  schemas:
    Pet:
      type: object
      required: [name]
      properties:
        id: {type: integer}
        name: {type: string}
        chip: {type: string, pattern: "^[A-Z]{2}\\d{4}$"}
