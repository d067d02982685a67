spring.ssl.bundle.jks.partner.keystore: {location: "file:absent.p12", password: "${ABSENT_PASSWORD}"}
openapi:
  environment: staging
  defaults.spec: classpath:pets.yaml
  clients:
    listed:
      timeout: 5s
    pets:
      credentials.key.token: ${ABSENT_KEY}
      headers.X-Pass: v1-${ABSENT_PASS}
      ssl.bundle: partner
      environments.staging:
        base-url: http://127.0.0.1:9/staging
        headers: {X-Inline: staging, X-File: staging}
