openapi: 3.1.1
info: {title: Book catalog, version: "1.4"}
servers:
  - {url: "https://books.example/v1", description: Production}
security: [{apiKey: []}]
paths:
  /books:
    get:
      operationId: search
      summary: Find books by title
      tags: [books]
      parameters:
        - {name: q, in: query, description: A part of the title., schema: {type: string}}
        - {name: pageToken, in: query, description: From the page before., schema: {type: string}}
      responses:
        "200":
          description: A page of books
          content:
            application/json:
              schema:
                type: object
                properties:
                  books: {type: array, items: {$ref: "#/components/schemas/Book"}}
                  nextPageToken: {type: string}
  /books/{id}:
    parameters:
      - $ref: "#/components/parameters/Id"
    get:
      operationId: getBook
      summary: Get one book
      tags: [books]
      responses:
        "200": {$ref: "#/components/responses/Book"}
        "404": {description: No such book}
    put:
      operationId: updateBook
      summary: Replace a book
      tags: [books]
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Book"}}
      responses:
        "200": {$ref: "#/components/responses/Book"}
  /books/{id}/reservations:
    post:
      operationId: reserveBook
      summary: Set copies aside for a customer
      tags: [stock]
      parameters:
        - $ref: "#/components/parameters/Id"
        - {name: warehouse, in: query, description: The nearest one if unset., schema: {type: string, enum: [north, south]}}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Reservation"}
            examples:
              one copy: {value: {quantity: 1}}
      responses:
        "204": {description: Reserved}
        "409": {description: Sold out}
        "503": {description: Try again}
components:
  securitySchemes:
    apiKey: {type: apiKey, in: header, name: X-Api-Key}
  parameters:
    Id: {name: id, in: path, required: true, schema: {type: integer, format: int64}, example: 7}
  responses:
    Book:
      description: The book
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Book"}
          example: {id: 7, title: Emma, price: 8.50, in_stock: 3}
  schemas:
    Book:
      type: object
      required: [id, title, price]
      properties:
        id: {type: integer, format: int64, readOnly: true}
        title: {type: string}
        price: {type: number, minimum: 0}
        in_stock: {type: integer, minimum: 0}
    Reservation:
      type: object
      required: [quantity]
      properties:
        quantity: {type: integer, minimum: 1, maximum: 10}
        gift:
          type: object
          properties:
            to: {type: string}
            note: {type: string, maxLength: 80}
