package dev.openapiclient.bench;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.settings.Setting;
import org.springframework.util.StringUtils;

/**
 * Sends an example of each operation to a Prism mock of the same document, and prints what Prism rejects. Takes the
 * document's path and Prism's port on loopback.
 */
public final class PrismJudge {
    private PrismJudge() {}

    public static void main(String[] arguments) {
        try (OpenApiClient plain = OpenApiClient.builder()
                .spec(arguments[0])
                .baseUrl("http://127.0.0.1:" + arguments[1])
                .set(Setting.MAX_REDIRECTS, 0)
                .build()) {
            OpenApiClient.Builder builder = plain.mutate();
            plain.core()
                    .catalog()
                    .securitySchemes()
                    .forEach((name, scheme) -> builder.credentials(
                            name,
                            scheme.prefix().equals("Basic")
                                    ? Credentials.basic("user", "word")
                                    : Credentials.token("token")));
            OpenApiClient client = builder.build();
            long accepted = client.operations().stream()
                    .filter(operation -> isAccepted(client.operation(operation.id())
                            .example()
                            .blocking()
                            .execute()))
                    .count();
            System.out.println(accepted + " of " + client.operations().size() + " accepted");
        }
    }

    /** Prism may answer a valid request with a declared error, so its own verdict is what counts. */
    private static boolean isAccepted(ApiResponse response) {
        String violations = response.headers().getFirst("sl-violations");
        boolean rejected = (violations != null && !violations.contains("\"response\""))
                || response.text().matches("(?s).*stoplight.io/prism/errors#(?!NO_SUCCESS_RESPONSE|NO_RESPONSE).*")
                || response.status().value() == 401;
        if (rejected) {
            System.out.println(response + "\n  " + violations + "\n  " + StringUtils.truncate(response.text(), 400));
        }
        return !rejected;
    }
}
