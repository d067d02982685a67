server:
  address: 127.0.0.1
  port: 8080

spring:
  main.banner-mode: off
  # Background calls wait in this file, and so survive a restart.
  datasource.url: jdbc:h2:file:./target/shop;WRITE_DELAY=0;DB_CLOSE_ON_EXIT=FALSE

logging.level.root: warn

management.endpoints.web.exposure.include: health, openapiclients

shop:
  stand-in: http://127.0.0.1:${server.port}/stand-in
  tour: true

openapi:
  environment: local
  defaults:
    headers: {User-Agent: shop/1.4}
    validation.response: warn
  clients:
    books:
      spec: classpath:api/books.yaml
      credentials:
        apiKey: {token: "${BOOKS_KEY:demo-key}"}
      on-status: {404: empty, 409: soldOut}
      environments:
        local: {base-url: "${shop.stand-in}/local/catalog"}
        staging:
          base-url: ${shop.stand-in}/staging/catalog
          headers: {X-Dry-Run: "true"}
      previews:
        a gift order:
          operation: reserveBook
          params: {id: 7}
          body: {quantity: 2, gift: {to: Ada, note: "It's a classic!"}}
    mail:
      spec: classpath:api/mail.yaml
      environments:
        local: {base-url: "${shop.stand-in}/local/mail"}
        staging: {base-url: "${shop.stand-in}/staging/mail"}
