package dev.openapiclient.response;

import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.request.ApiRequest;
import java.util.Map;

/** What a callback is given. */
public final class ResponseContext {
    private final ApiResponse response;

    ResponseContext(ApiResponse response) {
        this.response = response;
    }

    /** The name of the client. */
    public String client() {
        return request().client();
    }

    public OperationInfo operation() {
        return request().operation();
    }

    /** The parameters of the call, by name. */
    public Map<String, Object> arguments() {
        return request().arguments();
    }

    public ApiRequest request() {
        return response.request();
    }

    public ApiResponse response() {
        return response;
    }

    @Override
    public String toString() {
        return response.toString();
    }
}
