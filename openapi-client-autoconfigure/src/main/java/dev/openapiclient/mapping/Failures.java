package dev.openapiclient.mapping;

import java.lang.reflect.Type;
import org.springframework.core.ResolvableType;
import tools.jackson.core.JacksonException;
import tools.jackson.core.exc.InputCoercionException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.exc.InvalidTypeIdException;
import tools.jackson.databind.exc.MismatchedInputException;

/** Words what went wrong in mapping a value. Jackson's own messages quote the data, which may be secret. */
final class Failures {
    private Failures() {}

    /** The message continues the name of the parameter or body. */
    static IllegalArgumentException ofWriting(Throwable failure, String pointer) {
        Misfit misfit = Misfit.in(failure);
        String subject = pointer.isEmpty() ? "" : "has a value at " + pointer + " that ";
        if (misfit != null) {
            return new IllegalArgumentException(subject + misfit.getMessage());
        }
        String reason = failure instanceof InvalidDefinitionException definition
                ? definition.getOriginalMessage()
                : failure.getClass().getSimpleName();
        return new IllegalArgumentException(subject + "cannot be turned into JSON (" + reason + ")", failure);
    }

    /** An {@link IllegalArgumentException}, or Jackson's own exception where the text is not JSON. */
    static RuntimeException ofReading(RuntimeException failure, Type asked, String pointer) {
        String subject = "the value " + (pointer.isEmpty() ? "" : "at " + pointer + " ");
        Misfit misfit = Misfit.in(failure);
        if (misfit != null) {
            return new IllegalArgumentException(subject + misfit.getMessage());
        }
        if (failure instanceof InputCoercionException) {
            return new IllegalArgumentException(subject + "is out of range for its class");
        }
        if (failure instanceof StreamReadException
                || failure instanceof StreamConstraintsException
                || isTrailing(failure)) {
            return failure;
        }
        if (failure instanceof InvalidDefinitionException definition) {
            return new IllegalArgumentException(definition.getOriginalMessage());
        }
        if (failure instanceof InvalidTypeIdException typing) {
            return new IllegalArgumentException(subject
                    + (typing.getTypeId() == null
                            ? "has no tag to name a subtype of "
                            : "has a tag that names no subtype of ")
                    + typing.getBaseType().getRawClass().getSimpleName());
        }
        if (failure instanceof MismatchedInputException mismatch) {
            Class<?> wanted = mismatch.getTargetType() != null
                    ? mismatch.getTargetType()
                    : ResolvableType.forType(asked).toClass();
            // Jackson names no type for an empty text.
            return wanted == JsonNode.class && pointer.isEmpty()
                    ? failure
                    : new IllegalArgumentException(subject + "is no " + wanted.getSimpleName());
        }
        Throwable cause =
                failure instanceof JacksonException && failure.getCause() != null ? failure.getCause() : failure;
        // A class that cannot be loaded says nothing of the data, and its cause is the remedy.
        return new IllegalArgumentException(
                subject + "is refused by its class or deserializer ("
                        + cause.getClass().getSimpleName() + ")",
                cause instanceof LinkageError ? cause : null);
    }

    private static boolean isTrailing(RuntimeException failure) {
        return failure instanceof MismatchedInputException mismatch
                && String.valueOf(mismatch.getOriginalMessage()).startsWith("Trailing token");
    }
}
