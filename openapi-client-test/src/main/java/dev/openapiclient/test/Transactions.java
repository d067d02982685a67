package dev.openapiclient.test;

import org.springframework.test.context.transaction.TestTransaction;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;

/** Follows the application's transactions, where it has any. */
final class Transactions {
    private static final boolean PRESENT = ClassUtils.isPresent(
            "org.springframework.transaction.support.TransactionSynchronizationManager",
            Transactions.class.getClassLoader());

    private Transactions() {}

    /** A test's own transaction does not count, since it is rolled back after the test has looked. */
    static boolean isActive() {
        return PRESENT
                && TransactionSynchronizationManager.isActualTransactionActive()
                && TransactionSynchronizationManager.isSynchronizationActive()
                && !TestTransaction.isActive();
    }

    static void afterCommit(Runnable work) {
        if (isActive()) {
            AfterCommit.register(work);
        } else {
            work.run();
        }
    }

    private record AfterCommit(Runnable work) implements TransactionSynchronization {
        static void register(Runnable work) {
            TransactionSynchronizationManager.registerSynchronization(new AfterCommit(work));
        }

        @Override
        public void afterCommit() {
            work.run();
        }
    }
}
