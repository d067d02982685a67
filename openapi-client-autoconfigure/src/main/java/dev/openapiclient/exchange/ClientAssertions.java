package dev.openapiclient.exchange;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.openapiclient.request.TokenOptions;
import dev.openapiclient.support.RandomIds;
import java.security.PrivateKey;
import java.security.interfaces.ECPrivateKey;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import org.jspecify.annotations.Nullable;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;

/** The signed JWT by which a client proves itself under {@code private_key_jwt} and {@code client_secret_jwt} (RFC 7523). */
final class ClientAssertions {
    static final String TYPE = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";

    private static final Duration LIFETIME = Duration.ofSeconds(60);

    private ClientAssertions() {}

    /** Null if the client proves itself in another way. It may block. */
    @SuppressWarnings("JavaUtilDate")
    static @Nullable String of(ClientRegistration client, TokenOptions options) {
        boolean bySecret = ClientAuthenticationMethod.CLIENT_SECRET_JWT.equals(client.getClientAuthenticationMethod());
        if (!bySecret && !ClientAuthenticationMethod.PRIVATE_KEY_JWT.equals(client.getClientAuthenticationMethod())) {
            return null;
        }
        try {
            JWSSigner signer =
                    bySecret ? new MACSigner(String.valueOf(client.getClientSecret())) : signer(options.key());
            JWSAlgorithm algorithm = signer instanceof ECDSASigner curved
                    ? curved.supportedECDSAAlgorithm()
                    : bySecret ? JWSAlgorithm.HS256 : JWSAlgorithm.RS256;
            Instant now = Instant.now();
            SignedJWT jwt = new SignedJWT(
                    new JWSHeader.Builder(algorithm).keyID(options.keyId()).build(),
                    new JWTClaimsSet.Builder()
                            .issuer(client.getClientId())
                            .subject(client.getClientId())
                            .audience(client.getProviderDetails().getTokenUri())
                            .jwtID(RandomIds.next())
                            .issueTime(Date.from(now))
                            .expirationTime(Date.from(now.plus(LIFETIME)))
                            .build());
            jwt.sign(signer);
            return jwt.serialize();
        } catch (JOSEException | IllegalArgumentException unfit) {
            throw new TokenEndpoint.Refusal(
                    "the client's assertion cannot be signed: " + unfit.getMessage(), false, null);
        }
    }

    private static JWSSigner signer(@Nullable PrivateKey key) throws JOSEException {
        if (key == null) {
            throw new JOSEException(
                    "private_key_jwt needs 'private-key', or a token client bean of the application's.");
        }
        return key instanceof ECPrivateKey curved ? new ECDSASigner(curved) : new RSASSASigner(key);
    }
}
