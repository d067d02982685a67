package dev.openapiclient.validation;

import java.time.Month;
import java.time.Year;
import java.util.function.Predicate;

/** Recognises the everyday spellings of the commonest formats without parsing. Any other text may still be valid. */
final class PlainFormats {
    private static final String LETTERS_AND_DIGITS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    private static final boolean[] HOST = table(LETTERS_AND_DIGITS + "-.");
    private static final boolean[] PATH = table(LETTERS_AND_DIGITS + "-._~!$&'()*+,;=:@/?");
    private static final boolean[] HEX = table("0123456789abcdefABCDEF");

    private PlainFormats() {}

    static Predicate<String> of(String format) {
        return switch (format) {
            case "date" -> text -> text.length() == 10 && startsWithDate(text);
            case "date-time" -> PlainFormats::isDateTime;
            case "uuid" -> PlainFormats::isUuid;
            case "uri" -> PlainFormats::isWebAddress;
            default -> text -> false;
        };
    }

    private static boolean startsWithDate(String text) {
        int year = digits(text, 0, 4, 9999);
        int month = digits(text, 5, 2, 12);
        return year > 0
                && month > 0
                && text.charAt(4) == '-'
                && text.charAt(7) == '-'
                && digits(text, 8, 2, Month.of(month).length(Year.isLeap(year))) > 0;
    }

    private static boolean isDateTime(String text) {
        if (text.length() < 20
                || !startsWithDate(text)
                || text.charAt(10) != 'T'
                || !hasHoursAndMinutes(text, 11, 23)
                || text.charAt(16) != ':'
                || digits(text, 17, 2, 59) < 0) {
            return false;
        }
        boolean utc = text.endsWith("Z");
        int zone = text.length() - (utc ? 1 : 6);
        int fraction = zone - 20;
        boolean time = zone == 19
                || (fraction > 0
                        && fraction < 10
                        && text.charAt(19) == '.'
                        && digits(text, 20, fraction, 999_999_999) >= 0);
        // RFC 3339 gives -00:00 a meaning of its own.
        return time
                && (utc
                        || ((text.charAt(zone) == '+' || text.charAt(zone) == '-')
                                && hasHoursAndMinutes(text, zone + 1, 14)
                                && !text.endsWith("-00:00")));
    }

    private static boolean hasHoursAndMinutes(String text, int start, int mostHours) {
        return digits(text, start, 2, mostHours) >= 0
                && text.charAt(start + 2) == ':'
                && digits(text, start + 3, 2, 59) >= 0;
    }

    private static boolean isUuid(String text) {
        boolean fits = text.length() == 36;
        for (int i = 0; fits && i < 36; i++) {
            fits = (i == 8 || i == 13 || i == 18 || i == 23) ? text.charAt(i) == '-' : isIn(HEX, text.charAt(i));
        }
        return fits;
    }

    private static boolean isWebAddress(String text) {
        int host = text.startsWith("https://") ? 8 : text.startsWith("http://") ? 7 : text.length();
        int at = host;
        while (at < text.length() && isIn(HOST, text.charAt(at))) {
            at++;
        }
        if (at == host || (at < text.length() && text.charAt(at) != '/')) {
            return false;
        }
        for (; at < text.length(); at++) {
            if (!isIn(PATH, text.charAt(at)) && !isEscape(text, at)) {
                return false;
            }
        }
        return true;
    }

    private static boolean isEscape(String text, int at) {
        return text.charAt(at) == '%'
                && at + 2 < text.length()
                && isIn(HEX, text.charAt(at + 1))
                && isIn(HEX, text.charAt(at + 2));
    }

    /** The number that these digits spell; -1 if they are none, or it is too large. */
    private static int digits(String text, int start, int count, int most) {
        int number = 0;
        for (int i = start; i < start + count; i++) {
            int digit = text.charAt(i) - '0';
            if (digit < 0 || digit > 9) {
                return -1;
            }
            number = number * 10 + digit;
        }
        return number <= most ? number : -1;
    }

    private static boolean isIn(boolean[] table, char c) {
        return c < table.length && table[c];
    }

    private static boolean[] table(String members) {
        boolean[] table = new boolean[128];
        members.chars().forEach(c -> table[c] = true);
        return table;
    }
}
