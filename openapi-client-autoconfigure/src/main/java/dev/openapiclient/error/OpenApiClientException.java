package dev.openapiclient.error;

import dev.openapiclient.support.Internal;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The root of everything that the library raises, timeouts and I/O failures included. */
public class OpenApiClientException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private @Nullable String client;
    private @Nullable String operation;
    private @Nullable String masked;

    public OpenApiClientException(String message) {
        super(message);
    }

    public OpenApiClientException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** The name of the client, if the failure belongs to one. */
    public @Nullable String client() {
        return client;
    }

    /** The id of the operation, if the failure belongs to one. */
    public @Nullable String operation() {
        return operation;
    }

    /** Names the client and the operation, unless they are named already. */
    @Internal
    public OpenApiClientException in(String clientName, @Nullable String operationId) {
        if (client == null) {
            client = clientName;
            operation = operationId;
        }
        return this;
    }

    /** Takes secrets out of the message, which may quote a server. */
    @Internal
    public OpenApiClientException mask(UnaryOperator<String> secrets) {
        masked = secrets.apply(String.valueOf(masked != null ? masked : super.getMessage()));
        return this;
    }

    @Override
    public String getMessage() {
        String place = client == null
                ? ""
                : "Client '" + client + "'" + (operation == null ? "" : ", operation '" + operation + "'") + ": ";
        return place + (masked != null ? masked : super.getMessage());
    }
}
