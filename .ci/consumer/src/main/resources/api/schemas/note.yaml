type: object
required: [text]
properties:
  text: {type: string, pattern: "^[a-z]{5}$"}
