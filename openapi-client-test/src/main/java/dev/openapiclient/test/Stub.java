package dev.openapiclient.test;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Calls that a test has described, waiting for their answer. Of the stubs that match a call, the latest answers. */
public final class Stub {
    final Calls calls;

    private final ApiMock mock;
    private final AtomicInteger turn = new AtomicInteger();
    private volatile List<Answer> answers = List.of();

    Stub(ApiMock mock, Calls calls) {
        this.mock = mock;
        this.calls = calls;
    }

    /** Short for {@code answer(Answer.of(body))}. */
    public void returns(Object body) {
        answer(Answer.of(body));
    }

    /**
     * Gives these answers in turn, and then the last one again. A retry takes a turn too.
     *
     * @throws AssertionError if one breaks the document
     */
    public void answer(Answer first, Answer... later) {
        answers = Stream.concat(Stream.of(first), Arrays.stream(later)).toList();
        mock.add(this, answers);
    }

    boolean isNextReal() {
        return answers.get(Math.min(turn.get(), answers.size() - 1)).kind == Answer.Kind.REAL;
    }

    Answer next() {
        return answers.get(Math.min(turn.getAndIncrement(), answers.size() - 1));
    }
}
