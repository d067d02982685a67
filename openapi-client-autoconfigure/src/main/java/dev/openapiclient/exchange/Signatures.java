package dev.openapiclient.exchange;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.ResponseTooLargeException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.request.Grant;
import dev.openapiclient.request.Payload;
import java.util.LinkedHashSet;
import java.util.Set;
import org.springframework.web.reactive.function.client.ClientRequest;
import reactor.core.publisher.Mono;

/** Has the signers among a request's credentials sign it, after everything else has had its turn. */
final class Signatures {
    private static final long LARGEST_BODY = 64L << 20;

    private Signatures() {}

    static boolean areNeeded(ApiRequest request) {
        for (Grant grant : request.grants()) {
            if (grant.source() instanceof Credentials.Signing) {
                return true;
            }
        }
        return false;
    }

    /** The whole body, so that the bytes that are signed are those that are sent. */
    static Mono<byte[]> body(Payload payload, long length) {
        return (length > LARGEST_BODY
                        ? Mono.<byte[]>error(tooLarge())
                        : Bodies.collect(payload.chunks(), length, LARGEST_BODY))
                .onErrorMap(ResponseTooLargeException.class, large -> tooLarge());
    }

    static ClientRequest sign(ClientRequest filtered, ApiRequest prepared, byte[] body) {
        ApiRequest signed = prepared.asSent(filtered.method(), filtered.url(), filtered.headers(), body);
        Set<Credentials.Source> asked = new LinkedHashSet<>();
        for (Grant grant : prepared.grants()) {
            // One signer may stand for several schemes, as for a signature and its timestamp.
            if (grant.source() instanceof Credentials.Signing signing && asked.add(signing)) {
                try {
                    signed = requireNonNull(signing.signer().sign(signed, body.clone()), "it gave no request");
                } catch (RuntimeException failure) {
                    throw new OpenApiClientException(
                            "the signer for '" + grant.scheme().name() + "' failed, so nothing was sent.",
                            MaskedFailure.of(failure, prepared.masking()::text));
                }
            }
        }
        ApiRequest result = signed;
        return ClientRequest.from(filtered)
                .url(result.uri())
                .headers(headers -> {
                    headers.clear();
                    result.copyHeadersTo(headers);
                })
                .attribute(Hooks.REQUEST, result)
                .build();
    }

    private static InvalidRequestException tooLarge() {
        return new InvalidRequestException(
                "body", "is over 64 MB, which is the most that is held in memory to be signed");
    }
}
