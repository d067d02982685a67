openapi: 3.1.0
info: {title: A benchmark of unions, version: "1"}
paths:
  /talks:
    post:
      operationId: talk
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/Talk"}}
      responses:
        "200":
          description: A receipt
          content:
            application/json: {schema: {type: object}}
  /events:
    get:
      operationId: listEvents
      responses:
        "200":
          description: What happened
          content:
            application/json:
              schema: {type: object, properties: {events: {type: array, items: {$ref: "#/components/schemas/Event"}}}}
components:
  schemas:
    Sampling:
      type: object
      properties:
        temperature: {anyOf: [{type: number, minimum: 0, maximum: 2}, {type: "null"}]}
    Talk:
      allOf:
        - $ref: "#/components/schemas/Sampling"
        - type: object
          required: [model, messages]
          properties:
            model: {anyOf: [{type: string}, {enum: [quick, thorough]}]}
            stop: {oneOf: [{type: string}, {type: array, items: {type: string}}]}
            messages: {type: array, items: {$ref: "#/components/schemas/Message"}}
    Message:
      oneOf:
        - {type: object, required: [role, content], properties: {role: {const: system}, content: {$ref: "#/components/schemas/Content"}}}
        - {type: object, required: [role, content], properties: {role: {const: user}, content: {$ref: "#/components/schemas/Content"}}}
        - {type: object, required: [role], properties: {role: {const: assistant}, content: {$ref: "#/components/schemas/Content"}}}
    Content:
      oneOf: [{type: string}, {type: array, items: {type: object}}]
    Event:
      oneOf: [{$ref: "#/components/schemas/Paid"}, {$ref: "#/components/schemas/Shipped"}]
      discriminator: {propertyName: type}
    Paid:
      type: object
      required: [type, order]
      properties: {type: {type: string}, order: {type: string}, cents: {type: integer}}
    Shipped:
      type: object
      required: [type, order]
      properties: {type: {type: string}, order: {type: string}, carrier: {type: string}}
