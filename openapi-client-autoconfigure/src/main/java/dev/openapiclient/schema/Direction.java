package dev.openapiclient.schema;

import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;

/** Which way a value travels. A required read-only member is required in responses only, and the reverse. */
@Internal
public enum Direction {
    REQUEST("readOnly"),
    RESPONSE("writeOnly");

    private final String leftOutKeyword;

    Direction(String leftOutKeyword) {
        this.leftOutKeyword = leftOutKeyword;
    }

    /** Whether a member of this schema is meant for the other direction. */
    public boolean leavesOut(Schema member) {
        return Json.isTrue(member.keyword(leftOutKeyword));
    }
}
