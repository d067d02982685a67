openapi: 3.0.3
info: {title: Benchmark, version: "1"}
servers: [{url: "http://127.0.0.1"}]
paths:
  /shops/{shop}/items/{id}:
    get:
      operationId: getItem
      parameters:
        - {name: shop, in: path, required: true, schema: {type: string, maxLength: 40}}
        - {name: id, in: path, required: true, schema: {type: integer, format: int64, minimum: 1}}
        - {name: q, in: query, schema: {type: string}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 100}}
        - {name: X-Trace, in: header, schema: {type: string}}
      responses:
        "200":
          description: The item
          content:
            application/json: {schema: {$ref: "#/components/schemas/Item"}}
  /orders:
    post:
      operationId: placeOrder
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Order"}}
      responses:
        "200":
          description: The first item
          content:
            application/json: {schema: {$ref: "#/components/schemas/Item"}}
  /items:
    get:
      operationId: listItems
      responses:
        "200":
          description: All items
          content:
            application/json: {schema: {$ref: "#/components/schemas/Order"}}
components:
  schemas:
    Item:
      type: object
      required: [id, name]
      properties:
        id: {type: integer, format: int64, minimum: 1}
        name: {type: string, minLength: 1, maxLength: 80}
        price: {type: number, minimum: 0}
        state: {type: string, enum: [new, used]}
        tags: {type: array, maxItems: 10, items: {type: string}}
    Order:
      type: object
      required: [customer, items]
      properties:
        customer: {type: string, pattern: "^[a-z]+-[0-9]+$"}
        items: {type: array, minItems: 1, items: {$ref: "#/components/schemas/Item"}}
