package dev.openapiclient.schema;

import dev.openapiclient.support.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** The document's regular expressions. One that Java cannot compile, or that runs away, lets everything pass. */
@Internal
public final class Patterns {
    private static final Pattern LITERAL = Pattern.compile("/(\\^.*|.*\\$)/([gimsuy]*)", Pattern.DOTALL);

    private final Map<String, List<Pattern>> compiled = new ConcurrentHashMap<>();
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
        return !compiled.computeIfAbsent(pattern, this::compile).isEmpty();
    }

    public boolean matches(String pattern, String text) {
        return matcher(pattern).test(text);
    }

    public Predicate<String> matcher(String pattern) {
        List<Pattern> readings = compiled.computeIfAbsent(pattern, this::compile);
        return text -> {
            try {
                for (Pattern reading : readings) {
                    if (reading.matcher(new Metered(text)).find()) {
                        return true;
                    }
                }
                return readings.isEmpty();
            } catch (StackOverflowError | TooSlow runaway) {
                warn.accept("the pattern '" + pattern + "' is too costly for some values");
                return true;
            }
        };
    }

    /** A class inside a class, as in {@code [a-z[0-9]]}, reads differently in Java and in ECMA-262. Either will do. */
    private List<Pattern> compile(String pattern) {
        Matcher literal = LITERAL.matcher(pattern);
        String flags =
                literal.matches() ? literal.group(2).replaceAll("[guy]", "").replace("i", "iu") : "";
        String source = (flags.isEmpty() ? "" : "(?" + flags + ")") + bare(pattern);
        List<Pattern> readings = new ArrayList<>();
        String problem = null;
        for (String java : Stream.of(false, true)
                .map(nesting -> EcmaSyntax.toJava(source, nesting))
                .distinct()
                .toList()) {
            try {
                readings.add(Pattern.compile(java));
            } catch (PatternSyntaxException invalid) {
                problem = invalid.getDescription();
            }
        }
        if (readings.isEmpty()) {
            warn.accept("Java cannot compile the pattern '" + pattern + "' (" + problem + ")");
        }
        return List.copyOf(readings);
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
