package dev.openapiclient.support;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CorePublisher;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/**
 * One step of a call, for one subscription: it waits for a source to end, and then gives a value, fails, or follows
 * another {@code Mono}. It does the work of several of Reactor's operators, each of which costs a call about 1%.
 *
 * <p>Demand and cancellation pass through it. What a method of a subclass throws becomes the step's failure.
 *
 * @param <T> what the source emits
 * @param <R> what the step gives
 */
@Internal
public abstract class Relay<T, R> implements CoreSubscriber<T>, Subscription {

    private final AtomicBoolean over = new AtomicBoolean();

    private final CoreSubscriber<? super R> downstream;
    private final Context context;
    private volatile @Nullable Subscription upstream;
    private volatile boolean wanted;
    private volatile boolean cancelled;
    private @Nullable T last;

    protected Relay(CoreSubscriber<? super R> downstream) {
        this(downstream, downstream.currentContext());
    }

    /** @param context what the source sees */
    protected Relay(CoreSubscriber<? super R> downstream, Context context) {
        this.downstream = downstream;
        this.context = context;
    }

    /** A {@code Mono} that runs a new step for each subscriber. */
    public static <R> Mono<R> mono(Function<CoreSubscriber<? super R>, Relay<?, R>> steps) {
        return Start.of(steps);
    }

    /** Asked once, on the thread that subscribes. */
    protected abstract CorePublisher<? extends T> source();

    /** Takes each item of the source. Unless this is overridden, {@link #completed} is given the last. */
    protected void take(T item) {
        last = item;
    }

    /** @param value null if the source was empty */
    protected abstract void completed(@Nullable T value);

    /** The source has failed, or could not be made. */
    protected void failed(Throwable failure) {
        fail(failure);
    }

    /** What the subscriber is told of a failure, wherever that arose. */
    protected Throwable explain(Throwable failure) {
        return failure;
    }

    /** Runs once, before the subscriber hears of the end or the source of a cancellation. */
    protected void ended() {}

    protected final boolean isOver() {
        return over.get();
    }

    /** @param value null to complete empty */
    protected final void give(@Nullable R value) {
        if (end()) {
            if (value != null) {
                downstream.onNext(value);
            }
            downstream.onComplete();
        } else if (value != null) {
            Operators.onDiscard(value, context);
        }
    }

    protected final void fail(Throwable failure) {
        if (end()) {
            report(failure);
        }
    }

    /** Fails without waiting for the source, which is cancelled. Any thread may call it. */
    protected final void abort(Throwable failure) {
        if (end()) {
            cancel();
            report(failure);
        }
    }

    /** Ends as that one does. */
    protected final void follow(Mono<? extends R> next) {
        next.subscribe(new Follower());
    }

    @Override
    public final Context currentContext() {
        return context;
    }

    @Override
    public final void onSubscribe(Subscription subscription) {
        // Each side writes its own field before it reads the other's, so one of them sees both.
        upstream = subscription;
        if (cancelled) {
            subscription.cancel();
        } else if (wanted) {
            subscription.request(Long.MAX_VALUE);
        }
    }

    @Override
    public final void onNext(T item) {
        try {
            take(item);
        } catch (Throwable thrown) {
            abort(Operators.onOperatorError(thrown, context));
        }
    }

    @Override
    public final void onComplete() {
        try {
            completed(last);
        } catch (Throwable thrown) {
            caught(thrown);
        }
    }

    @Override
    public final void onError(Throwable failure) {
        try {
            failed(failure);
        } catch (Throwable thrown) {
            caught(thrown);
        }
    }

    @Override
    public final void request(long count) {
        if (Operators.validate(count) && !wanted) {
            wanted = true;
            Subscription present = upstream;
            if (present != null) {
                present.request(Long.MAX_VALUE);
            }
        }
    }

    @Override
    public final void cancel() {
        cancelled = true;
        end();
        Subscription present = upstream;
        if (present != null) {
            present.cancel();
        }
    }

    private void run() {
        downstream.onSubscribe(this);
        CorePublisher<? extends T> source;
        try {
            source = source();
        } catch (Throwable thrown) {
            onError(Operators.onOperatorError(thrown, context));
            return;
        }
        source.subscribe(this);
    }

    private boolean end() {
        boolean first = !over.getAndSet(true);
        try {
            if (first) {
                ended();
            }
        } catch (RuntimeException failure) {
            // The subscriber must still hear of the end.
            Operators.onErrorDropped(failure, context);
        }
        return first;
    }

    private void caught(Throwable thrown) {
        Throwable failure = Operators.onOperatorError(thrown, context);
        if (end()) {
            report(failure);
        } else if (!cancelled) {
            // The subscriber itself threw, and can be told nothing more.
            Operators.onErrorDropped(failure, context);
        }
    }

    private void report(Throwable failure) {
        Throwable told;
        try {
            told = explain(failure);
        } catch (RuntimeException unexplained) {
            told = unexplained;
        }
        downstream.onError(told);
    }

    private static final class Start<R> extends Mono<R> {

        private final Function<CoreSubscriber<? super R>, Relay<?, R>> steps;

        private Start(Function<CoreSubscriber<? super R>, Relay<?, R>> steps) {
            this.steps = steps;
        }

        static <R> Mono<R> of(Function<CoreSubscriber<? super R>, Relay<?, R>> steps) {
            return onAssembly(new Start<>(steps));
        }

        @Override
        public void subscribe(CoreSubscriber<? super R> subscriber) {
            steps.apply(subscriber).run();
        }
    }

    private final class Follower implements CoreSubscriber<R> {

        private @Nullable R value;

        @Override
        public Context currentContext() {
            return context;
        }

        @Override
        public void onSubscribe(Subscription subscription) {
            Relay.this.onSubscribe(subscription);
        }

        @Override
        public void onNext(R item) {
            value = item;
        }

        @Override
        public void onComplete() {
            give(value);
        }

        @Override
        public void onError(Throwable failure) {
            fail(failure);
        }
    }
}
