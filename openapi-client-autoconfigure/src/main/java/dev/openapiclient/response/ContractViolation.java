package dev.openapiclient.response;

import dev.openapiclient.error.Violation;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.request.Preview;
import java.util.List;

/**
 * A response that breaks the document. In an application it is published as an event.
 *
 * @param response the response, which gives the client, the operation and the request
 * @param violations what is wrong and where, without values
 */
public record ContractViolation(ApiResponse response, List<Violation> violations) {
    /** The name of the client. */
    public String client() {
        return response.request().client();
    }

    public OperationInfo operation() {
        return response.request().operation();
    }

    /** The request, with its secrets masked. */
    public Preview request() {
        return response.request().preview();
    }
}
