server: {address: 127.0.0.1, port: 0}
spring.reactor.netty.shutdown-quiet-period: 0s
openapi:
  clients:
    echo:
      spec: classpath:api/echo.yaml
      strict: true
      base-url: http://127.0.0.1:${echo.port:9}
      credentials: {key: {token: k1}}
