package dev.openapiclient.mapping;

import dev.openapiclient.mapping.Formats.Time;
import dev.openapiclient.support.Json;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.LongNode;

/** Days and points in time, to and from the formats that a schema may give them. */
@SuppressWarnings("JavaUtilDate")
final class Times {
    static final String NEEDS_ZONE = "set 'time-zone', or use OffsetDateTime or Instant";

    /** The end of the year 9999. A larger count of seconds is one of milliseconds or less. */
    private static final BigDecimal MOST_SECONDS = BigDecimal.valueOf(253_402_300_799L);

    private static final DateTimeFormatter HTTP_DATE =
            DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.US);
    private static final DateTimeFormatter MILLISECONDS =
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSXXX", Locale.US);

    private Times() {}

    static boolean isTime(Class<?> type) {
        return type == Instant.class
                || type == OffsetDateTime.class
                || type == ZonedDateTime.class
                || type == LocalDateTime.class
                || type == LocalDate.class
                || (Date.class.isAssignableFrom(type) && !type.getName().equals("java.sql.Time"))
                || Calendar.class.isAssignableFrom(type);
    }

    /** The format in which a point in time is written: of several, the one that loses least. */
    static @Nullable Time formatOf(Shape shape) {
        return shape.times.isEmpty() ? null : shape.times.iterator().next();
    }

    /** Whether a {@link LocalDateTime} there stands for a point in time, which it is only with a zone. */
    static boolean needsZone(Shape shape) {
        Time format = formatOf(shape);
        return format != null && format != Time.DATE && !shape.times.contains(Time.LOCAL_DATE_TIME);
    }

    /** The value in the shape's format; null if the shape has none for it. */
    static @Nullable JsonNode write(Object value, Shape shape, Options options) {
        Set<Time> formats = shape.times;
        if (value instanceof LocalDate day) {
            return formats.isEmpty() ? null : text(day.toString());
        }
        if (value instanceof java.sql.Date day
                && (formats.contains(Time.DATE) || (formats.isEmpty() && shape.takes("string")))) {
            return text(day.toLocalDate().toString());
        }
        Time format = formatOf(shape);
        if (format == null) {
            return null;
        }
        ZoneId zone = options.zone();
        if (value instanceof LocalDateTime local && (zone == null || !needsZone(shape))) {
            if (needsZone(shape) && !(options.sendsLocalTimes() && format == Time.DATE_TIME)) {
                throw new Misfit("is a LocalDateTime, which is no point in time without a zone; " + NEEDS_ZONE);
            }
            return text((format == Time.DATE ? DateTimeFormatter.ISO_LOCAL_DATE : DateTimeFormatter.ISO_LOCAL_DATE_TIME)
                    .format(local));
        }
        // An instant has no day of its own, so that is the day in the zone.
        boolean byZone = format == Time.DATE || format == Time.LOCAL_DATE_TIME || value instanceof LocalDateTime;
        OffsetDateTime time = point(value, byZone && zone != null ? zone : ZoneOffset.UTC);
        return switch (format) {
            case SECONDS ->
                time.getNano() != 0 && shape.types.contains("number")
                        ? DecimalNode.valueOf(BigDecimal.valueOf(time.toEpochSecond())
                                .add(BigDecimal.valueOf(time.getNano(), 9))
                                .stripTrailingZeros())
                        : count(time.toEpochSecond(), shape);
            case MILLISECONDS -> count(time.toInstant().toEpochMilli(), shape);
            case DATE -> text(time.toLocalDate().toString());
            case HTTP_DATE -> text(HTTP_DATE.format(time.withOffsetSameInstant(ZoneOffset.UTC)));
            case LOCAL_DATE_TIME -> {
                if (zone == null) {
                    throw new Misfit("is a point in time, and the document wants a local time; set 'time-zone',"
                            + " or use LocalDateTime");
                }
                yield text(DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time.atZoneSameInstant(zone)));
            }
            case DATE_TIME -> {
                boolean legacy =
                        (value instanceof Date || value instanceof Calendar) && time.getNano() % 1_000_000 == 0;
                yield text((legacy ? MILLISECONDS : DateTimeFormatter.ISO_OFFSET_DATE_TIME).format(time));
            }
        };
    }

    /** The ISO text of a day or of a {@code java.time} point in time; null for anything else. */
    static @Nullable JsonNode iso(Object value) {
        if (value instanceof LocalDate day) {
            return text(day.toString());
        }
        return value instanceof Instant || value instanceof OffsetDateTime || value instanceof ZonedDateTime
                ? text(DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(point(value, ZoneOffset.UTC)))
                : null;
    }

    /** A count since 1970 in the shape's unit, as the type; null if the shape names no unit. */
    static @Nullable Object fromCount(BigDecimal count, Class<?> type, Shape shape, @Nullable ZoneId zone) {
        boolean inSeconds = shape.times.contains(Time.SECONDS);
        if (!inSeconds && !shape.times.contains(Time.MILLISECONDS)) {
            return null;
        }
        BigDecimal seconds = inSeconds ? count : count.scaleByPowerOfTen(-3);
        if (seconds.abs().compareTo(MOST_SECONDS) > 0 || seconds.scale() > 30) {
            throw new Misfit("is no count of " + (inSeconds ? "seconds" : "milliseconds")
                    + " before the year 10000; read it as a number, or correct its format with an overlay");
        }
        BigDecimal whole = seconds.setScale(0, RoundingMode.FLOOR);
        Instant instant = Instant.ofEpochSecond(
                whole.longValue(), seconds.subtract(whole).movePointRight(9).longValue());
        Object value = convert(instant.atOffset(ZoneOffset.UTC), type, zone);
        if (value == null) {
            throw withoutZone(type);
        }
        return value;
    }

    /**
     * Refuses what the mapper made of a count whose unit the document does not give, if that unit cannot be the one:
     * milliseconds as seconds are after the year 9999, and seconds as milliseconds are in the first weeks of 1970.
     */
    static void checkUnit(BigDecimal count, Object value) {
        OffsetDateTime time = value instanceof LocalDate day
                ? day.atStartOfDay().atOffset(ZoneOffset.UTC)
                : point(value, ZoneOffset.UTC);
        boolean tooLate = Math.abs(time.getYear()) > 9999;
        double size = count.doubleValue();
        if (tooLate || (time.getYear() == 1970 && size >= 1e8 && size < 1e10)) {
            throw new Misfit("is a number whose unit the document does not give, and that would be a time in the year "
                    + time.getYear() + "; read it as a number, or give it the format 'unix-time' or"
                    + " 'unix-time-millis' with an overlay");
        }
    }

    /** The day or time that a text spells: an OffsetDateTime, a LocalDateTime or a LocalDate. Else null. */
    static @Nullable TemporalAccessor parse(String text) {
        try {
            if (text.length() == 10) {
                return LocalDate.parse(text);
            }
            if (text.length() < 16 || text.endsWith("]")) {
                return null;
            }
            if (Character.isLetter(text.charAt(0))) {
                return OffsetDateTime.parse(text, DateTimeFormatter.RFC_1123_DATE_TIME);
            }
            // RFC 3339, 5.6: a space may stand for the T.
            String iso = text.charAt(10) == ' ' ? text.substring(0, 10) + 'T' + text.substring(11) : text;
            char last = iso.charAt(iso.length() - 1);
            boolean offset = last == 'Z' || last == 'z' || iso.indexOf('+') > 0 || iso.indexOf('-', 11) > 0;
            return offset ? OffsetDateTime.parse(iso) : LocalDateTime.parse(iso);
        } catch (DateTimeException otherForm) {
            return null;
        }
    }

    /** What {@link #parse} gave, as the type; null if that takes a zone and there is none, or if it cannot be. */
    static @Nullable Object convert(TemporalAccessor parsed, Class<?> type, @Nullable ZoneId zone) {
        if (type == parsed.getClass()) {
            return parsed;
        }
        if (parsed instanceof LocalDate day) {
            if (type == java.sql.Date.class) {
                return java.sql.Date.valueOf(day);
            }
            return zone == null || type != Date.class ? null : as(day.atStartOfDay(zone), type);
        }
        if (parsed instanceof LocalDateTime local) {
            return zone == null ? null : as(local.atZone(zone), type);
        }
        OffsetDateTime time = (OffsetDateTime) parsed;
        if (type == LocalDateTime.class || type == LocalDate.class) {
            return zone == null ? null : as(time.atZoneSameInstant(zone), type);
        }
        return as(time.toZonedDateTime(), type);
    }

    static Misfit withoutZone(Class<?> type) {
        return new Misfit(
                type == LocalDateTime.class || type == LocalDate.class
                        ? "is a point in time, which is no " + type.getSimpleName() + " without a zone; " + NEEDS_ZONE
                        : "is a time without an offset, which is no " + type.getSimpleName()
                                + "; set 'time-zone', or use LocalDateTime");
    }

    private static @Nullable Object as(ZonedDateTime time, Class<?> type) {
        if (type == Instant.class) {
            return time.toInstant();
        }
        if (type == OffsetDateTime.class || type == ZonedDateTime.class) {
            return type == ZonedDateTime.class ? time : time.toOffsetDateTime();
        }
        if (type == LocalDateTime.class || type == LocalDate.class) {
            return type == LocalDate.class ? time.toLocalDate() : time.toLocalDateTime();
        }
        if (type == Date.class || type == Timestamp.class) {
            return type == Date.class ? Date.from(time.toInstant()) : Timestamp.from(time.toInstant());
        }
        if (type == java.sql.Date.class) {
            return new java.sql.Date(time.toInstant().toEpochMilli());
        }
        return type.isAssignableFrom(GregorianCalendar.class) ? GregorianCalendar.from(time) : null;
    }

    /** The value with its own offset, or with the zone's if it has none. */
    private static OffsetDateTime point(Object value, ZoneId zone) {
        if (value instanceof OffsetDateTime time) {
            return time;
        }
        if (value instanceof ZonedDateTime zoned) {
            return zoned.toOffsetDateTime();
        }
        if (value instanceof LocalDateTime local) {
            return local.atZone(zone).toOffsetDateTime();
        }
        if (value instanceof Calendar calendar) {
            return OffsetDateTime.ofInstant(
                    calendar.toInstant(), calendar.getTimeZone().toZoneId());
        }
        // A java.sql.Date refuses toInstant().
        Instant instant = value instanceof Instant given
                ? given
                : value instanceof Timestamp stamp ? stamp.toInstant() : Instant.ofEpochMilli(((Date) value).getTime());
        return OffsetDateTime.ofInstant(instant, zone);
    }

    private static JsonNode count(long count, Shape shape) {
        return shape.takesNumbers() ? LongNode.valueOf(count) : text(Long.toString(count));
    }

    private static JsonNode text(String text) {
        return Json.NODES.stringNode(text);
    }
}
