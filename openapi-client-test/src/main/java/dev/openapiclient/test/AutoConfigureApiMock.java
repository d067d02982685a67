package dev.openapiclient.test;

import dev.openapiclient.autoconfigure.OpenApiClientAutoConfiguration;
import dev.openapiclient.autoconfigure.OpenApiClientBackgroundAutoConfiguration;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.test.context.PropertyMapping;

/**
 * On a {@code @SpringBootTest} or a slice, has an {@link ApiMock} bean answer the calls of every client bean, and keeps
 * background calls in memory.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@ImportAutoConfiguration({
    ApiMockAutoConfiguration.class,
    OpenApiClientAutoConfiguration.class,
    OpenApiClientBackgroundAutoConfiguration.class
})
@ExtendWith(ApiMockExtension.class)
@PropertyMapping("openapi.test")
public @interface AutoConfigureApiMock {
    /** Whether a call that has no stub gets {@link Answer#example()}, from start-up on. */
    boolean answerEverything() default false;

    /** Whether answers come from a real WireMock server. Needs {@code org.wiremock:wiremock-standalone}. */
    boolean wireMock() default false;
}
