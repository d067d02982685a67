package dev.openapiclient.test;

import dev.openapiclient.request.ApiRequest;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;

/**
 * What a stubbed call gets. Immutable: each step gives a copy. An answer is checked against the document when it is
 * stubbed, unless it is {@link #unchecked()}. A 429 or 5xx need not be declared. Its status is the operation's first success unless one is given.
 *
 * <pre>{@code
 * Answer.of(book)
 * Answer.status(429).header("Retry-After", "1")
 * Answer.generated().with("title", "Emma").after(Duration.ofMillis(50))
 * }</pre>
 */
public final class Answer {
    enum Kind {
        VALUE,
        EXAMPLE,
        GENERATED,
        STREAM,
        FUNCTION,
        EVENTUAL,
        FAILURE,
        RESET,
        REAL
    }

    final Kind kind;
    /** By kind: the body, the example's name, the seed, the items, the function, the end of a job or the exception. */
    final @Nullable Object source;

    final Shape shape;

    /** @param status 0 for the operation's first success */
    record Shape(
            int status,
            Map<String, String> headers,
            Map<String, Optional<Object>> overrides,
            Duration delay,
            boolean checked) {}

    private Answer(Kind kind, @Nullable Object source, Shape shape) {
        this.kind = kind;
        this.source = source;
        this.shape = shape;
    }

    /** A body: a map, record, bean or model, ready-made text, or bytes. */
    public static Answer of(Object body) {
        return start(Kind.VALUE, body);
    }

    /** A status with no body. */
    public static Answer status(int status) {
        return start(Kind.VALUE, null).withStatus(status);
    }

    /** A status with a body. */
    public static Answer status(int status, Object body) {
        return of(body).withStatus(status);
    }

    /** The document's first valid example, or else generated data. */
    public static Answer example() {
        return start(Kind.EXAMPLE, null);
    }

    /** The document's example of this name. */
    public static Answer example(String name) {
        return start(Kind.EXAMPLE, name);
    }

    /** Valid data made from the schema, the same in every run. */
    public static Answer generated() {
        return generated(0);
    }

    /** Valid data made from the schema, the same for the same seed. */
    public static Answer generated(long seed) {
        return start(Kind.GENERATED, seed);
    }

    /** Items as they are emitted, in the operation's streaming media type or else as a JSON array. */
    public static Answer stream(Publisher<?> items) {
        return start(Kind.STREAM, items);
    }

    /** An answer made from each request. It is checked when it is given. */
    public static Answer from(Function<ApiRequest, Answer> function) {
        return start(Kind.FUNCTION, function);
    }

    /**
     * A long-running operation is accepted, and {@code await} then gets this result without waiting. The mock answers
     * the polls, and does not count them as calls.
     *
     * @param result null for an operation that gives none
     */
    public static Answer eventually(@Nullable Object result) {
        return start(Kind.EVENTUAL, new Jobs.End(true, result));
    }

    /** A long-running operation is accepted, and then reports a failure with this as the member {@code error}. */
    public static Answer eventuallyFailing(Object error) {
        return start(Kind.EVENTUAL, new Jobs.End(false, error));
    }

    /** The transport fails with this, and the client treats it as it would a real failure. */
    public static Answer failure(Throwable failure) {
        return start(Kind.FAILURE, failure);
    }

    /** The connection is reset: by WireMock where that is in use, and else in simulation. */
    public static Answer connectionReset() {
        return start(Kind.RESET, null);
    }

    /** The request goes out, to the client's own server or, where that is in use, to WireMock's own stubs. */
    public static Answer realServer() {
        return start(Kind.REAL, null);
    }

    public Answer withStatus(int status) {
        return shaped(new Shape(status, shape.headers(), shape.overrides(), shape.delay(), shape.checked()));
    }

    /** Sets a header. {@code Content-Type} chooses among the declared media types. */
    public Answer header(String name, String value) {
        return shaped(new Shape(
                shape.status(), plus(shape.headers(), name, value), shape.overrides(), shape.delay(), shape.checked()));
    }

    /** Overrides a member of the body, given by name or by JSON pointer. */
    public Answer with(String member, @Nullable Object value) {
        return shaped(new Shape(
                shape.status(),
                shape.headers(),
                plus(shape.overrides(), member, Optional.ofNullable(value)),
                shape.delay(),
                shape.checked()));
    }

    /** Comes after a real delay. */
    public Answer after(Duration delay) {
        return shaped(new Shape(shape.status(), shape.headers(), shape.overrides(), delay, shape.checked()));
    }

    /** Says that the test means to break the document, as with a status that it does not declare. */
    public Answer unchecked() {
        return shaped(new Shape(shape.status(), shape.headers(), shape.overrides(), shape.delay(), false));
    }

    /** Whether the test has said nothing that could break the document. */
    boolean isMadeUp() {
        return (kind == Kind.GENERATED || (kind == Kind.EXAMPLE && source == null))
                && shape.status() == 0
                && shape.overrides().isEmpty()
                && shape.headers().isEmpty();
    }

    private static Answer start(Kind kind, @Nullable Object source) {
        return new Answer(kind, source, new Shape(0, Map.of(), Map.of(), Duration.ZERO, true));
    }

    private Answer shaped(Shape changed) {
        return new Answer(kind, source, changed);
    }

    private static <V> Map<String, V> plus(Map<String, V> map, String key, V value) {
        Map<String, V> more = new LinkedHashMap<>(map);
        more.put(key, value);
        return more;
    }
}
