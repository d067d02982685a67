package dev.openapiclient.mapping;

import dev.openapiclient.schema.Direction;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What may differ between two calls that share a mapping.
 *
 * @param zone the zone of times that have no offset
 * @param sendsLocalTimes whether, without a zone, such a time goes out as it is, because nothing would refuse it
 * @param omitsNulls whether every null member of a class is left out
 * @param direction which way the values that are written travel
 * @param patch whether they are merge patches, in which a null removes a member
 */
record Options(@Nullable ZoneId zone, boolean sendsLocalTimes, boolean omitsNulls, Direction direction, boolean patch) {
    static final Options USUAL = new Options(null, false, false, Direction.REQUEST, false);

    /** These options, with that zone if they have none. */
    Options orZone(@Nullable ZoneId other) {
        return zone != null || other == null ? this : new Options(other, sendsLocalTimes, omitsNulls, direction, patch);
    }
}
