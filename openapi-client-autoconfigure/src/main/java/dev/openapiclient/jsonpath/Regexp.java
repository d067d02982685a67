package dev.openapiclient.jsonpath;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Tests text against a regular expression of RFC 9485. Java's additions, such as {@code \d}, work too. */
final class Regexp implements Expression.Test {
    private final Expression.Value subject;
    private final Expression.Value source;
    private final boolean whole;
    private volatile Compiled last = new Compiled("", Pattern.compile(""));

    /** @param pattern null if the source is no regular expression */
    private record Compiled(String source, @Nullable Pattern pattern) {}

    /** @param whole whether all of the text must match, and not only a part */
    Regexp(Expression.Value subject, Expression.Value source, boolean whole) {
        this.subject = subject;
        this.source = source;
        this.whole = whole;
    }

    @Override
    public boolean holds(Run run, JsonNode current) {
        JsonNode text = subject.of(run, current);
        JsonNode expression = source.of(run, current);
        // RFC 9535, 2.4.6: anything but text and a valid expression gives false.
        Pattern pattern = text.isString() && expression.isString() ? compiled(expression.stringValue()) : null;
        if (pattern == null) {
            return false;
        }
        Matcher matcher = pattern.matcher(new Counted(text.stringValue(), run));
        try {
            return whole ? matcher.matches() : matcher.find();
        } catch (StackOverflowError tooDeep) {
            throw new IllegalArgumentException("its regular expression is too costly for a long text");
        }
    }

    private @Nullable Pattern compiled(String expression) {
        Compiled known = last;
        if (!known.source().equals(expression)) {
            try {
                known = new Compiled(expression, Pattern.compile(inJava(expression)));
            } catch (PatternSyntaxException invalid) {
                known = new Compiled(expression, null);
            }
            last = known;
        }
        return known.pattern();
    }

    private static String inJava(String expression) {
        StringBuilder java = new StringBuilder();
        boolean inClass = false;
        for (int i = 0; i < expression.length(); i++) {
            char c = expression.charAt(i);
            if (c == '\\' && i + 1 < expression.length()) {
                java.append(c).append(expression.charAt(++i));
            } else if (inClass) {
                java.append(c == '&' || c == '[' ? "\\" : "").append(c);
                inClass = c != ']';
            } else {
                java.append(c == '.' ? "[^\\n\\r]" : c == '$' ? "\\z" : String.valueOf(c));
                inClass = c == '[';
            }
        }
        return java.toString();
    }

    /** Makes the matcher's backtracking count among the steps of the run. */
    private record Counted(String text, Run run) implements CharSequence {
        @Override
        public char charAt(int index) {
            run.step();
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
