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

    /** Whether a {@code Flux} follows {@code Link} headers that the document does not declare. */
    boolean paginate() default false;
}
