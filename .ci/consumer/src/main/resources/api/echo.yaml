openapi: 3.1.1
info: {title: Echo, version: "1"}
security: [{key: []}]
paths:
  /echo:
    post:
      operationId: echo
      requestBody:
        content: &note {application/json: {schema: {$ref: schemas/note.yaml}}}
      responses:
        "200": {description: The note, content: *note}
components:
  securitySchemes:
    key: {type: apiKey, in: query, name: key}
