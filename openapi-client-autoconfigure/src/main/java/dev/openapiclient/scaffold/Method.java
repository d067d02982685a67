package dev.openapiclient.scaffold;

import dev.openapiclient.operation.OperationInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One method of the interface.
 *
 * @param id what its annotation calls the operation; null if its name is enough
 * @param markedBody the argument that needs {@code @Body}, if one does
 * @param result the type of the result, or of each item
 */
record Method(
        OperationInfo operation,
        String name,
        @Nullable String id,
        String comment,
        List<Member> arguments,
        @Nullable Member markedBody,
        Use result,
        Ending ending) {
    /** How the result comes. */
    enum Ending {
        ONE,
        /** Some successful responses have no body. */
        MAYBE,
        ITEMS,
        PAGES,
        AWAITED
    }
}
