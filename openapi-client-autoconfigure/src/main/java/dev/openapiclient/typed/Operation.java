package dev.openapiclient.typed;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Says which operation a method calls, where its name does not. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Operation {
    /** An id, or a method and path such as {@code "GET /books/{id}"}. If empty, the method's name. */
    String value() default "";

    /**
     * Whether the result holds the items of all pages. A {@code Flux}, {@code Stream} or {@code Flow} needs this only
     * where the document does not show the pages. A {@code List} always does.
     */
    boolean paginate() default false;

    /** Whether the call starts a long-running operation, and the result is its final one. */
    boolean await() default false;
}
