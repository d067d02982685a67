openapi: 3.1.1
info: {title: Books, version: "1.0"}
servers:
  - {url: "https://books.example/v1", description: Production}
  - url: "https://{region}.sandbox.example/{version}"
    description: Sandbox
    variables:
      region: {default: eu, enum: [eu, us]}
      version: {default: v1}
security: [{apiKey: []}, {query_key: []}, {basic: []}, {oauth: [read]}]
paths:
  /books:
    get:
      operationId: search
      tags: [books]
      parameters:
        - {name: q, in: query, schema: {type: string}}
        - {name: page_size, in: query, schema: {type: integer, maximum: 100}}
        - {name: $top, in: query, schema: {type: integer}}
      responses:
        "200":
          description: The books
          content:
            application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Book"}}}
    post:
      operationId: addBook
      tags: [books]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Book"}
            examples:
              classic: {value: {title: Emma}}
      responses:
        "201":
          description: The book
          content:
            application/json: {schema: {$ref: "#/components/schemas/Book"}}
  /books/{id}:
    parameters:
      - {name: id, in: path, required: true, schema: {type: integer, format: int64}, example: 7}
    get:
      operationId: getBook
      summary: One book
      tags: [books]
      responses:
        "200":
          description: The book
          content:
            application/xml: {schema: {$ref: "#/components/schemas/Book"}}
            application/json: {schema: {$ref: "#/components/schemas/Book"}}
        "404":
          description: No such book
          content:
            application/problem+json: {schema: {type: object}}
    delete:
      operationId: deleteBook
      tags: [books]
      responses:
        "204": {description: Deleted}
  /catalog:
    get:
      operationId: exportCatalog
      tags: [admin]
      servers: [{url: "https://exports.example"}]
      responses:
        "200":
          description: Everything
          content:
            application/octet-stream: {}
    put:
      operationId: importCatalog
      tags: [admin]
      requestBody:
        content:
          application/octet-stream: {}
      responses:
        "204": {description: Imported}
components:
  securitySchemes:
    apiKey: {type: apiKey, in: header, name: X-Books-Pass}
    query_key: {type: apiKey, in: query, name: k}
    basic: {type: http, scheme: basic}
    oauth:
      type: oauth2
      flows:
        clientCredentials: {tokenUrl: /token, scopes: {read: Read}}
  schemas:
    Book:
      type: object
      required: [id, title]
      properties:
        id: {type: integer, format: int64, readOnly: true}
        title: {type: string, minLength: 1}
        pin: {type: string, format: password}
