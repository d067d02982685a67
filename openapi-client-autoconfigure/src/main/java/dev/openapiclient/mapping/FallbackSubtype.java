package dev.openapiclient.mapping;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks the subtype of a sealed type that takes the values which no other subtype stands for, such as one with a tag
 * that the server has added since the document was written.
 *
 * <pre>{@code
 * sealed interface Payment {}
 * record Card(String digits) implements Payment {}
 * @FallbackSubtype
 * record OtherPayment(@JsonValue Model data) implements Payment {}
 * }</pre>
 *
 * <p>It is read like any other class, so it may as well have just the members that all branches share.
 */
@Documented
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
public @interface FallbackSubtype {}
