package dev.openapiclient.validation;

/** The quick check gives up. It has no stack trace, since it is expected and caught at once. */
final class Unsure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Unsure() {
        super(null, null, false, false);
    }
}
