openapi: 3.1.1
info: {title: No schemes, version: "1.0"}
paths:
  /x:
    get:
      operationId: run
      responses:
        "200": {description: Done}
