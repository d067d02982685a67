package dev.openapiclient.test;

import dev.openapiclient.error.OpenApiClientException;

/** What a call gets when the kit cannot answer it. The test fails at its end too, in case the application swallows this. */
final class MockFailure extends OpenApiClientException {
    private static final long serialVersionUID = 1L;

    MockFailure(String message) {
        super(message);
    }
}
