package dev.openapiclient.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.util.ResourceLeakDetector;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import reactor.blockhound.BlockHound;

/** Fails any test in which the library blocks an event loop, or after which Netty finds a leaked buffer. */
public final class Guards implements AfterEachCallback {
    private static final Queue<String> FAULTS = new ConcurrentLinkedQueue<>();

    static {
        BlockHound.builder()
                .loadIntegrations()
                // Short critical sections that only wait for each other.
                .allowBlockingCallsInside("java.util.concurrent.locks.ReentrantLock", "lock")
                .allowBlockingCallsInside("ch.qos.logback.classic.Logger", "callAppenders")
                .blockingMethodCallback(method -> {
                    StackTraceElement[] stack = new Throwable().getStackTrace();
                    if (Arrays.stream(stack)
                            .anyMatch(frame -> frame.getClassName().matches("dev\\.openapiclient\\.(?!testing).*"))) {
                        FAULTS.add(method + " blocks " + Thread.currentThread().getName() + " at "
                                + Arrays.toString(Arrays.copyOf(stack, 30)));
                    }
                })
                .install();
    }

    /** Takes the faults that were found so far. */
    public static List<String> drain() {
        List<String> found = List.copyOf(FAULTS);
        FAULTS.clear();
        return found;
    }

    /** Netty reports a leak when it allocates after the buffer was collected. */
    public static void lookForLeaks() {
        System.gc();
        IntStream.range(0, 100)
                .forEach(i -> io.netty.buffer.ByteBufAllocator.DEFAULT.buffer().release());
    }

    @Override
    public void afterEach(ExtensionContext context) {
        assertThat(drain()).isEmpty();
    }

    /** Named in the system property that Netty reads. */
    public static final class Leaks<T> extends ResourceLeakDetector<T> {
        public Leaks(Class<?> type, int interval) {
            super(type, interval);
        }

        public Leaks(Class<?> type, int interval, long unused) {
            this(type, interval);
        }

        @Override
        protected void reportTracedLeak(String type, String records) {
            FAULTS.add("leaked " + type + records);
        }
    }
}
