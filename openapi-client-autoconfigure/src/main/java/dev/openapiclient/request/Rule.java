package dev.openapiclient.request;

/**
 * A check across several inputs of a call. It runs on the merged values, and what it rejects is reported together with
 * the schema violations. A rejection fails the call whatever {@code validation.request} says.
 *
 * <pre>{@code
 * Rule oneProof = call -> {
 *     if (call.has("token") && call.has("password")) {
 *         call.reject("a token or a password, not both");
 *     }
 * };
 * }</pre>
 */
@FunctionalInterface
public interface Rule {
    void check(RuleContext call);
}
