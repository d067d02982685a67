package dev.openapiclient.realservers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jose.jwk.source.ImmutableJWKSet;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.crypto.password.NoOpPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.InMemoryClientRegistrationRepository;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.security.oauth2.jose.jws.JwsAlgorithm;
import org.springframework.security.oauth2.jose.jws.MacAlgorithm;
import org.springframework.security.oauth2.jose.jws.SignatureAlgorithm;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2ClientCredentialsAuthenticationToken;
import org.springframework.security.oauth2.server.authorization.client.InMemoryRegisteredClientRepository;
import org.springframework.security.oauth2.server.authorization.client.RegisteredClient;
import org.springframework.security.oauth2.server.authorization.client.RegisteredClientRepository;
import org.springframework.security.oauth2.server.authorization.settings.AuthorizationServerSettings;
import org.springframework.security.oauth2.server.authorization.settings.ClientSettings;
import org.springframework.security.oauth2.server.authorization.token.JwtEncodingContext;
import org.springframework.security.oauth2.server.authorization.token.OAuth2TokenCustomizer;
import org.springframework.security.web.SecurityFilterChain;

/** Gets tokens from a real Spring Authorization Server, in every way that a client can prove itself. */
class AuthorizationServerTest extends WithServer {
    private static final String SECRET = "a+secret/that:needs%escapes-and-is-long-enough";

    @TempDir
    static Path folder;

    private static Loopback clientKeys;
    private static ConfigurableApplicationContext authority;
    private static String issuer;

    @EnableWebSecurity
    static class Authority {
        @Bean
        SecurityFilterChain endpoints(HttpSecurity http) {
            return http.oauth2AuthorizationServer(server -> server.oidc(Customizer.withDefaults()))
                    .authorizeHttpRequests(requests -> requests.anyRequest().authenticated())
                    .build();
        }

        @Bean
        AuthorizationServerSettings settings() {
            return AuthorizationServerSettings.builder().build();
        }

        @Bean
        JWKSource<SecurityContext> keys() throws JOSEException {
            return new ImmutableJWKSet<>(
                    new JWKSet(new RSAKeyGenerator(2048).keyID("authority").generate()));
        }

        @Bean
        JwtDecoder decoder(JWKSource<SecurityContext> keys) {
            return NimbusJwtDecoder.withJwkSource(keys).build();
        }

        /** The server needs the plain secret to check client_secret_jwt. */
        @Bean
        @SuppressWarnings("deprecation")
        PasswordEncoder secrets() {
            return NoOpPasswordEncoder.getInstance();
        }

        @Bean
        OAuth2TokenCustomizer<JwtEncodingContext> audience() {
            return token -> token.getClaims()
                    .audience(List.of(
                            String.valueOf(token.<OAuth2ClientCredentialsAuthenticationToken>getAuthorizationGrant()
                                    .getAdditionalParameters()
                                    .get("audience"))));
        }

        @Bean
        RegisteredClientRepository clients() {
            return new InMemoryRegisteredClientRepository(
                    client("basic", "client_secret_basic", SignatureAlgorithm.RS256),
                    client("post", "client_secret_post", SignatureAlgorithm.RS256),
                    client("mac", "client_secret_jwt", MacAlgorithm.HS256),
                    client("rsa", "private_key_jwt", SignatureAlgorithm.RS256),
                    client("ec", "private_key_jwt", SignatureAlgorithm.ES256));
        }

        private static RegisteredClient client(String id, String method, JwsAlgorithm algorithm) {
            return RegisteredClient.withId(id)
                    .clientId(id)
                    .clientSecret(SECRET + id)
                    .clientAuthenticationMethod(new ClientAuthenticationMethod(method))
                    .authorizationGrantType(AuthorizationGrantType.CLIENT_CREDENTIALS)
                    .scope("read")
                    .clientSettings(ClientSettings.builder()
                            .jwkSetUrl(clientKeys.url())
                            .tokenEndpointAuthenticationSigningAlgorithm(algorithm)
                            .build())
                    .build();
        }
    }

    @BeforeAll
    static void start() throws Exception {
        List<JWK> keys = List.of(
                new RSAKeyGenerator(2048).keyID("rsa").generate(),
                new ECKeyGenerator(Curve.P_256).keyID("ec").generate());
        for (JWK key : keys) {
            String base64 = Base64.getMimeEncoder()
                    .encodeToString(((AsymmetricJWK) key).toPrivateKey().getEncoded());
            Files.writeString(
                    folder.resolve(key.getKeyID() + ".pem"),
                    "-----BEGIN PRIVATE KEY-----\n" + base64 + "\n-----END PRIVATE KEY-----\n");
        }
        clientKeys = new Loopback().reply(Loopback.json(200, new JWKSet(keys).toString()));
        authority = Apps.start(WebApplicationType.SERVLET, "spring.application.name: authority", Authority.class);
        issuer = "http://127.0.0.1:" + authority.getEnvironment().getProperty("local.server.port");
    }

    @AfterAll
    static void stop() {
        clientKeys.close();
        Optional.ofNullable(authority).ifPresent(ConfigurableApplicationContext::close);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            basic | client-id: basic, client-secret: "SECRETbasic", issuer: "ISSUER/"
            post  | client-id: post, client-secret: "SECRETpost", client-authentication: client_secret_post, issuer: "ISSUER"
            mac   | client-id: mac, client-secret: "SECRETmac", client-authentication: client-secret-jwt, issuer: "ISSUER"
            rsa   | client-id: rsa, private-key: "FOLDERrsa.pem", key-id: rsa, token-url: "ISSUER/oauth2/token"
            ec    | client-id: ec, private-key: "FOLDERec.pem", issuer: "ISSUER"
            rsa   | registration: mine, private-key: "FOLDERrsa.pem"
            """)
    void givesATokenForItsAudience(String client, String keys) {
        String credentials = keys.replace("SECRET", SECRET)
                .replace("ISSUER", issuer)
                .replace("FOLDER", folder.toUri().toString());
        Apps.runner("openapi.clients.books: {spec: 'classpath:books.yaml', base-url: '" + server.url()
                        + "', credentials.oauth: {token-params: {audience: 'https://books.example/'}, " + credentials
                        + "}}")
                .withBean(
                        InMemoryClientRegistrationRepository.class,
                        () -> new InMemoryClientRegistrationRepository(ClientRegistration.withRegistrationId("mine")
                                .clientId("rsa")
                                .clientAuthenticationMethod(ClientAuthenticationMethod.PRIVATE_KEY_JWT)
                                .authorizationGrantType(AuthorizationGrantType.CLIENT_CREDENTIALS)
                                .tokenUri(issuer + "/oauth2/token")
                                .build()))
                .run(context -> {
                    JWTClaimsSet claims =
                            claims(sent(context.getBean(OpenApiClient.class).operation("search")));
                    assertThat(claims.getSubject()).isEqualTo(client);
                    assertThat(claims.getAudience()).containsExactly("https://books.example/");
                    assertThat(claims.getStringListClaim("scope")).containsExactly("read");
                });
    }

    @Test
    void theDocumentsOpenIdConnectUrlGivesTheTokenUrlAndARefusalItsReason() throws Exception {
        Call call = operation(
                "3.1.0",
                "GET /x",
                "security: [{sso: [read]}]",
                "components: {securitySchemes: {sso: {type: openIdConnect, openIdConnectUrl: '" + issuer
                        + "/.well-known/openid-configuration'}}}");
        assertThat(claims(sent(call.credentials("sso", Credentials.oauth2("basic", SECRET + "basic"))))
                        .getIssuer())
                .isEqualTo(issuer);
        assertThatThrownBy(call.credentials("sso", Credentials.oauth2("basic", "wrong"))
                        .blocking()::execute)
                .hasMessageContainingAll("/oauth2/token", "401 (invalid_client)");
        assertThatThrownBy(call.credentials(
                                "sso",
                                Credentials.oauth2("basic", SECRET + "basic").withTokenParam("grant_type", "magic"))
                        .blocking()::execute)
                .hasMessageContaining("400 (unsupported_grant_type): OAuth 2.0 Parameter: grant_type.");
        assertThat(server.requests).hasSize(1);
    }

    private static JWTClaimsSet claims(Loopback.Request request) throws Exception {
        return SignedJWT.parse(request.header("authorization").substring("Bearer ".length()))
                .getJWTClaimsSet();
    }
}
