openapi: 3.1.1
info: {title: Books, version: "1"}
servers: [{url: "http://127.0.0.1:9"}]
security: [{apiKey: []}]
paths:
  /books:
    get:
      operationId: search
      parameters:
        - {name: q, in: query, schema: {type: string}}
        - {name: page_size, in: query, schema: {type: integer}}
      responses:
        "200":
          description: The books
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Book"}}}}
  /books/{id}:
    parameters:
      - {name: id, in: path, required: true, schema: {type: integer}}
    get:
      operationId: getBook
      responses:
        "200":
          description: The book
          content: {application/json: {schema: {$ref: "#/components/schemas/Book"}}}
        "404": {description: No such book}
    delete:
      operationId: deleteBook
      responses:
        "204": {description: Deleted}
components:
  securitySchemes:
    apiKey: {type: apiKey, in: header, name: X-Api-Key}
  schemas:
    Book:
      type: object
      properties:
        id: {type: integer}
        title: {type: string}
