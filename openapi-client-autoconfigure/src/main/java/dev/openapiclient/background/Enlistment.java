package dev.openapiclient.background;

import java.util.Set;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** How a change to the table takes part in the calling thread's transaction. */
enum Enlistment {
    /** There is none, and the change is committed at once. */
    NONE,
    /** The change is made on the transaction's connection. */
    JOINED,
    /** That cannot be done, so a {@link FollowedTransaction} waits for its end. */
    FOLLOWED;

    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
    private static final Set<String> AFTER_THE_END = Set.of("afterCommit", "afterRollback", "afterCompletion");

    static Enlistment of(Database database) {
        if (!isInTransaction()) {
            return NONE;
        }
        return !TransactionSynchronizationManager.isCurrentTransactionReadOnly()
                        && database.isInTransaction()
                        && !mayHaveEnded()
                ? JOINED
                : FOLLOWED;
    }

    static boolean isInTransaction() {
        return TransactionSynchronizationManager.isActualTransactionActive()
                && TransactionSynchronizationManager.isSynchronizationActive();
    }

    /**
     * In a callback after a transaction's end its connection is still bound, and Spring still calls it active, but no
     * commit will follow. Only the stack tells.
     */
    private static boolean mayHaveEnded() {
        return STACK.walk(frames ->
                frames.anyMatch(frame -> (TransactionSynchronization.class.isAssignableFrom(frame.getDeclaringClass())
                                || TransactionExecutionListener.class.isAssignableFrom(frame.getDeclaringClass()))
                        && AFTER_THE_END.contains(frame.getMethodName())));
    }
}
