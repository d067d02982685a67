package dev.openapiclient.document;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.support.Internal;

/** One part of a document cannot be used. The rest of it still can. */
@Internal
public final class DocumentFlaw extends OpenApiClientException {
    private static final long serialVersionUID = 1L;

    private final String problem;

    public DocumentFlaw(String problem) {
        super("the document is flawed here: " + problem + ". Mend the document, or patch it with 'overlays'.");
        this.problem = problem;
    }

    public String problem() {
        return problem;
    }
}
