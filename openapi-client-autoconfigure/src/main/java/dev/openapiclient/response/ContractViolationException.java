package dev.openapiclient.response;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.Violation;

/** A response breaks the document, and {@code validation.response} is {@code fail}. The server did act on the request. */
public final class ContractViolationException extends OpenApiClientException {
    private static final long serialVersionUID = 1L;

    private final transient ContractViolation violation;

    ContractViolationException(ContractViolation violation) {
        super("the " + violation.response().status().value() + " response breaks the document: "
                + Violation.describe(violation.violations()));
        this.violation = violation;
        in(violation.client(), violation.operation().id());
    }

    /** The operation, the masked request, the response and the pointers. */
    public ContractViolation violation() {
        return violation;
    }
}
