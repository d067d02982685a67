package dev.openapiclient.test;

import java.io.IOException;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/** Resets the context's mock after each test. */
final class ApiMockExtension implements AfterEachCallback {
    @Override
    public void afterEach(ExtensionContext context) throws IOException {
        SpringExtension.getApplicationContext(context).getBean(ApiMock.class).endTest();
    }
}
