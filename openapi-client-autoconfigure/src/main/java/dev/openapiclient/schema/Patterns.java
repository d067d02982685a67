package dev.openapiclient.schema;

import com.networknt.schema.regex.RegularExpressions;
import dev.openapiclient.support.Internal;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** The document's regular expressions. One that Java cannot compile, or that runs away, lets everything pass. */
@Internal
public final class Patterns {
    private static final Pattern LITERAL = Pattern.compile("/(\\^.*|.*\\$)/([gimsuy]*)", Pattern.DOTALL);

    private final Map<String, Optional<Pattern>> compiled = new ConcurrentHashMap<>();
    private final Consumer<String> warn;

    Patterns(Consumer<String> warn) {
        this.warn = warn;
    }

    /** The expression without the slashes of a JavaScript literal, with which it could match nothing. */
    public static String bare(String pattern) {
        Matcher literal = LITERAL.matcher(pattern);
        return literal.matches() ? literal.group(1) : pattern;
    }

    public boolean isUsable(String pattern) {
        return compiled.computeIfAbsent(pattern, this::compile).isPresent();
    }

    public boolean matches(String pattern, String text) {
        return matcher(pattern).test(text);
    }

    public Predicate<String> matcher(String pattern) {
        Pattern regex = compiled.computeIfAbsent(pattern, this::compile).orElse(null);
        return text -> {
            try {
                return regex == null || regex.matcher(new Metered(text)).find();
            } catch (StackOverflowError | TooSlow runaway) {
                warn.accept("the pattern '" + pattern + "' is too costly for some values");
                return true;
            }
        };
    }

    private Optional<Pattern> compile(String pattern) {
        Matcher literal = LITERAL.matcher(pattern);
        int flags = literal.matches() && literal.group(2).contains("i") ? Pattern.CASE_INSENSITIVE : 0;
        try {
            return Optional.of(Pattern.compile(
                    RegularExpressions.replaceLongformCharacterProperties(
                            RegularExpressions.replaceDollarAnchors(bare(pattern))),
                    flags));
        } catch (PatternSyntaxException invalid) {
            warn.accept("Java cannot compile the pattern '" + pattern + "' (" + invalid.getDescription() + ")");
            return Optional.empty();
        }
    }

    private static final class TooSlow extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    /** Counts the matcher's steps, since it may run on an event loop. */
    private static final class Metered implements CharSequence {
        private final String text;
        private long steps;

        Metered(String text) {
            this.text = text;
            this.steps = 5_000_000L + 50L * text.length();
        }

        @Override
        public char charAt(int index) {
            if (--steps < 0) {
                throw new TooSlow();
            }
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.subSequence(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
