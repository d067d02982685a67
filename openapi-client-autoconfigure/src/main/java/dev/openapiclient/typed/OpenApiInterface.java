package dev.openapiclient.typed;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes an interface in the application's packages a bean, implemented by a client and checked at start-up. See
 * {@link TypedClients} for how methods are matched.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface OpenApiInterface {
    /** The name of the client. */
    String value();
}
