swagger: "2.0"
info: {title: Mail, version: "2"}
host: mail.example
schemes: [https]
paths:
  /messages:
    post:
      operationId: sendMail
      summary: Send a message
      parameters:
        - {name: message, in: body, required: true, schema: {$ref: "#/definitions/Message"}}
      responses:
        "202": {description: Accepted}
        "503": {description: Try again}
definitions:
  Message:
    type: object
    required: [to, subject, from]
    properties:
      to: {type: string, format: email}
      from: {type: string, format: email, default: orders@shop.example}
      subject: {type: string}
