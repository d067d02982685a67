package dev.openapiclient.autoconfigure;

import dev.openapiclient.engine.ClientCore;
import dev.openapiclient.settings.Setting;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import org.springframework.core.task.SimpleAsyncTaskExecutor;

/** A client that is built but for its document, which another thread is loading. */
final class Loading {
    final Configured configured;

    private final ClientCore core;
    private final CompletableFuture<?> document;

    Loading(Configured configured) {
        this.configured = configured;
        this.core = configured.client().core();
        this.document = core.settings().get(Setting.DOCUMENT_LAZY)
                ? CompletableFuture.completedFuture(null)
                : CompletableFuture.runAsync(core::catalog, threads());
    }

    /** Whether it has failed already. What the document needs, such as a local server, may have been started since. */
    boolean hasFailed() {
        return document.isCompletedExceptionally();
    }

    /** Waits for the document, and throws what loading it threw. */
    void finish(boolean tryAgain) {
        try {
            if (tryAgain) {
                core.catalog();
            } else {
                document.join();
            }
        } catch (CompletionException wrapped) {
            throw wrapped.getCause() instanceof RuntimeException failure ? failure : wrapped;
        }
    }

    private static Executor threads() {
        SimpleAsyncTaskExecutor threads = new SimpleAsyncTaskExecutor("openapi-document-");
        threads.setDaemon(true);
        return threads;
    }
}
