package dev.openapiclient.error;

import dev.openapiclient.support.Internal;
import java.util.List;

/** A call was refused, and nothing was sent. */
public class InvalidRequestException extends OpenApiClientException {
    private static final long serialVersionUID = 1L;

    private final List<Violation> violations;

    @Internal
    public InvalidRequestException(String message) {
        super(message);
        this.violations = List.of();
    }

    @Internal
    public InvalidRequestException(String location, String message) {
        this(List.of(new Violation(location, "", message)));
    }

    @Internal
    public InvalidRequestException(List<Violation> violations) {
        super("not sent: " + Violation.describe(violations));
        this.violations = List.copyOf(violations);
    }

    /** Everything that is wrong with the inputs; empty if the fault lies elsewhere. */
    public List<Violation> violations() {
        return violations;
    }
}
