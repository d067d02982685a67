package dev.openapiclient.exchange;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for an exception whose text holds a secret, as Reactor's checkpoints do with the URL. It has the same stack
 * trace and causes, and takes no further checkpoints.
 */
final class MaskedFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int DEEPEST = 16;

    private final transient @Nullable Throwable original;

    private MaskedFailure(Throwable original, UnaryOperator<String> mask, int depth) {
        super(
                mask.apply(original.toString()),
                original.getCause() == null || depth == DEEPEST ? null : of(original.getCause(), mask, depth + 1),
                false,
                true);
        this.original = original;
        setStackTrace(original.getStackTrace());
    }

    /** The exception itself if it shows no secret. */
    static Throwable of(Throwable failure, UnaryOperator<String> mask) {
        return of(failure, mask, 0);
    }

    static Throwable always(Throwable failure, UnaryOperator<String> mask) {
        return new MaskedFailure(failure, mask, 0);
    }

    static Throwable unwrap(Throwable failure) {
        return failure instanceof MaskedFailure masked && masked.original != null ? masked.original : failure;
    }

    private static Throwable of(Throwable failure, UnaryOperator<String> mask, int depth) {
        return showsSecret(failure, mask, depth) ? new MaskedFailure(failure, mask, depth) : failure;
    }

    private static boolean showsSecret(@Nullable Throwable failure, UnaryOperator<String> mask, int depth) {
        if (failure == null || depth > DEEPEST) {
            return false;
        }
        String text = failure.toString();
        return !mask.apply(text).equals(text)
                || showsSecret(failure.getCause(), mask, depth + 1)
                || Arrays.stream(failure.getSuppressed()).anyMatch(each -> showsSecret(each, mask, depth + 1));
    }
}
