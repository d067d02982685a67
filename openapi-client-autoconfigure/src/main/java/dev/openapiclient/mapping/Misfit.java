package dev.openapiclient.mapping;

import org.jspecify.annotations.Nullable;

/** A value and its Java type or schema do not go together. The message continues "the value ...", and quotes no data. */
final class Misfit extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Misfit(String problem) {
        super(problem, null, false, false);
    }

    /** The one that Jackson has wrapped in its own exception, if any. */
    static @Nullable Misfit in(Throwable failure) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < 8; depth++, cause = cause.getCause()) {
            if (cause instanceof Misfit misfit) {
                return misfit;
            }
        }
        return null;
    }
}
