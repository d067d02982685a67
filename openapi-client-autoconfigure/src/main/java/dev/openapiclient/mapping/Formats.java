package dev.openapiclient.mapping;

import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What the {@code format} of a schema means for Java values. */
@Internal
public final class Formats {
    private Formats() {}

    /** How a point in time is written. */
    enum Time {
        DATE_TIME,
        LOCAL_DATE_TIME,
        HTTP_DATE,
        SECONDS,
        MILLISECONDS,
        DATE;

        boolean isCount() {
            return this == SECONDS || this == MILLISECONDS;
        }
    }

    /** How bytes are written as text. */
    enum Alphabet {
        BASE64,
        BASE64_URL
    }

    /** The class that holds every value of a schema's format without loss; null if the format asks for none. */
    public static @Nullable Class<?> javaType(Schema schema) {
        Time time = time(schema);
        if (time != null) {
            return switch (time) {
                case DATE -> LocalDate.class;
                case LOCAL_DATE_TIME -> LocalDateTime.class;
                case DATE_TIME -> OffsetDateTime.class;
                default -> Instant.class;
            };
        }
        if (alphabet(schema) != null) {
            return byte[].class;
        }
        return switch (schema.format()) {
            case "int32" -> Integer.class;
            case "int64", "uint32" -> Long.class;
            case "uint64" -> BigInteger.class;
            case "decimal", "decimal128" -> BigDecimal.class;
            case "uuid" -> UUID.class;
            default -> null;
        };
    }

    static @Nullable Time time(Schema schema) {
        return switch (schema.format().toLowerCase(Locale.ROOT)) {
            case "date-time", "google-datetime" -> Time.DATE_TIME;
            case "date-time-local" -> Time.LOCAL_DATE_TIME;
            case "date" -> Time.DATE;
            case "http-date", "date-time-rfc1123", "date-time-rfc7231" -> Time.HTTP_DATE;
            case "unix-time", "unixtime", "unix-timestamp", "unixtimestamp" -> Time.SECONDS;
            case "unix-time-millis", "unix-time-ms", "epoch-millis" -> Time.MILLISECONDS;
            default -> null;
        };
    }

    static @Nullable Alphabet alphabet(Schema schema) {
        return switch (Json.text(schema.keyword("contentEncoding"), schema.format())) {
            case "byte", "base64" -> Alphabet.BASE64;
            case "base64url" -> Alphabet.BASE64_URL;
            default -> null;
        };
    }

    /** Whether a string of this schema spells a number. */
    static boolean isNumeral(Schema schema) {
        return switch (schema.format()) {
            case "int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64" -> true;
            case "decimal", "decimal128", "double", "float" -> true;
            default -> false;
        };
    }
}
