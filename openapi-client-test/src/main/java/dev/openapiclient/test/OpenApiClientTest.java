package dev.openapiclient.test;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.test.autoconfigure.OverrideAutoConfiguration;
import org.springframework.boot.test.context.filter.annotation.TypeExcludeFilters;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.test.context.BootstrapWith;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/**
 * A test slice with the application's clients, its typed interfaces and an {@link ApiMock}. Of scanned components it
 * loads those that shape calls, such as customizers and interceptors. Add others with {@code @Import}.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@BootstrapWith(SliceBootstrapper.class)
@ExtendWith(SpringExtension.class)
@OverrideAutoConfiguration(enabled = false)
@TypeExcludeFilters(SliceFilter.class)
@ImportAutoConfiguration
@AutoConfigureApiMock
public @interface OpenApiClientTest {
    /** Properties for the test, each as {@code key=value}. */
    String[] properties() default {};

    /** Whether the scanned components that shape calls are loaded. */
    boolean useDefaultFilters() default true;

    /** Further scanned components to load. */
    ComponentScan.Filter[] includeFilters() default {};

    /** Scanned components to leave out. */
    ComponentScan.Filter[] excludeFilters() default {};
}
