package dev.openapiclient.request;

/**
 * Signs a request just before it leaves: each attempt, and each redirect, page or poll on the API's own origin. Tokens,
 * cookies and the application's filters have all had their turn. It must not block.
 *
 * <pre>{@code
 * Signer signer = (request, body) -> request.withHeader("X-Signature", hmac(request.uri(), body));
 * }</pre>
 */
@FunctionalInterface
public interface Signer {
    /**
     * Gives the request to send, made with {@link ApiRequest#withHeader} and {@link ApiRequest#withQuery}.
     *
     * @param body the bytes that are sent; empty if there is no body
     */
    ApiRequest sign(ApiRequest request, byte[] body);
}
