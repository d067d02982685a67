package dev.openapiclient.background;

import dev.openapiclient.background.CallStore.Row;
import dev.openapiclient.background.CallTable.Found;
import dev.openapiclient.support.RandomIds;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** How one instance takes due calls, and gives them back. Taking a call and finding it due are one step. */
final class Claims {
    private static final String TAKE = " set picked = ?, picked_by = ?, last_heartbeat = ?, version = version + 1";

    /** What the rows that this instance has taken call it. */
    final String name = RandomIds.next();

    private final Database database;
    private final CallTable table;
    private final boolean skipsLocked;

    Claims(Database database, CallTable table, boolean skipsLocked) {
        this.database = database;
        this.table = table;
        this.skipsLocked = skipsLocked;
    }

    /**
     * Takes the queue's earliest due calls.
     *
     * @param onLostRace runs if another instance took one first, so that more may be due
     */
    List<Found> take(String queue, Instant now, int limit, Runnable onLostRace) {
        if (!skipsLocked) {
            return database.alone(sql -> selectAndTake(sql, queue, now, limit, onLostRace));
        }
        return database.product.equals("postgresql")
                ? database.alone(sql -> takeAtOnce(sql, queue, now, limit))
                : database.atomically(sql -> {
                    if (database.isMySql()) {
                        // Its default also locks the gaps between rows, on which two instances would deadlock.
                        sql.update("set transaction isolation level read committed");
                    }
                    return selectAndTake(sql, queue, now, limit, onLostRace);
                });
    }

    /**
     * Ends a claim. False if the call was taken from this instance in the meantime.
     *
     * @param row the claimed row, with the data that it has
     * @param next the row in its place; null if the call is finished
     */
    boolean end(Found claim, Row row, @Nullable Row next) {
        return database.alone(
                sql -> table.change(sql, row, next, "version = ? and picked_by = ?", claim.version(), name));
    }

    /** Frees the calls of these queues whose instances have shown no sign of life since then, and gives their number. */
    int revive(Predicate<@Nullable String> queues, Instant silentSince) {
        List<Found> dead = database.alone(sql -> sql.query(
                "select " + table.columns + " from " + CallTable.NAME + " where picked = ? and last_heartbeat <= ?",
                table::found,
                true,
                silentSince));
        int revived = 0;
        for (Found each : dead) {
            Row row = each.row();
            Row free = row.movedTo(row.queue(), row.time());
            if (queues.test(row.queue())
                    && database.alone(sql -> table.change(
                            sql, row, free, "version = ? and last_heartbeat <= ?", each.version(), silentSince))) {
                revived++;
            }
        }
        return revived;
    }

    private List<Found> takeAtOnce(Sql sql, String queue, Instant now, int limit) throws SQLException {
        // An array is computed once. A plain subquery may be run again for each row, and lock more than the limit.
        List<Found> taken = sql.query(
                table.update + TAKE + " where task_instance = any(array(select task_instance from " + CallTable.NAME
                        + " where task_name = ? and not picked and execution_time <= ? order by execution_time limit "
                        + limit + " for update skip locked)) returning " + table.columns,
                table::found,
                true,
                name,
                now,
                CallTable.task(queue),
                now);
        return taken.stream()
                .sorted(Comparator.comparing(each -> each.row().time()))
                .toList();
    }

    private List<Found> selectAndTake(Sql sql, String queue, Instant now, int limit, Runnable onLostRace)
            throws SQLException {
        String due = " where task_name = ? and picked = ? and execution_time <= ?";
        String task = CallTable.task(queue);
        List<Found> taken = new ArrayList<>();
        for (Found each : sql.query(
                "select " + table.columns + " from " + CallTable.NAME + due + " order by execution_time"
                        + database.limit(limit) + (skipsLocked ? " for update skip locked" : ""),
                limit,
                table::found,
                task,
                false,
                now)) {
            String id = each.row().id();
            if (sql.update(
                            table.update + TAKE + due + " and task_instance = ? and version = ?",
                            true,
                            name,
                            now,
                            task,
                            false,
                            now,
                            id,
                            each.version())
                    == 1) {
                taken.add(new Found(each.row(), each.size(), each.version() + 1));
            } else {
                onLostRace.run();
            }
        }
        return taken;
    }
}
