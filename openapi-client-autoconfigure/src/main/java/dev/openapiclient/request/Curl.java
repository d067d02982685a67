package dev.openapiclient.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpHeaders;

/** Writes a request as a curl command for a POSIX shell. Every value stands in single quotes. */
final class Curl {
    /** Linux refuses an argument of 128 KB; the shell's own printf has no such limit. */
    private static final int LONGEST_ARGUMENT = 100_000;

    private Curl() {}

    static String command(String method, String url, HttpHeaders headers, @Nullable Payload payload) {
        StringJoiner command = new StringJoiner(" \\\n  ");
        String verb = method.equals("HEAD") && payload == null
                ? " --head"
                : method.equals("GET") && payload == null
                        ? ""
                        : " -X " + (method.matches("[A-Z]+") ? method : quote(method));
        command.add("curl" + verb + (url.matches(".*[\\[\\]{}].*") ? " --globoff" : "")
                + (url.matches(".*/\\.\\.?([/?].*)?") ? " --path-as-is" : "") + " " + quote(url));
        // To curl, "Name:" removes a header and "Name;" sends it empty.
        headers.forEach((name, values) -> values.forEach(
                value -> command.add("-H " + quote(value.isEmpty() ? name + ";" : name + ": " + value))));
        if (payload == null) {
            // The client sends this too, and some servers insist.
            return method.matches("POST|PUT|PATCH")
                    ? command.add("-H 'Content-Length: 0'").toString()
                    : command.toString();
        }
        byte[] bytes = payload.bytes();
        String text = bytes == null || bytes.length > LONGEST_ARGUMENT ? null : Payload.asText(bytes, UTF_8);
        if (text != null && text.codePoints().allMatch(c -> c == '\n' || isPrintable(c))) {
            return command.add("--data-raw " + quote(text)).toString();
        }
        if (bytes == null && payload.pieces().size() == 1) {
            return command.add(
                            "--data-binary " + quote("@" + path(payload.pieces().get(0))))
                    .toString();
        }
        return producer(payload.pieces()) + " |\n" + command.add("--data-binary @-");
    }

    /** Commands whose output is the body. */
    private static String producer(List<Object> pieces) {
        List<String> steps = new ArrayList<>();
        ByteArrayOutputStream run = new ByteArrayOutputStream();
        for (Object piece : pieces) {
            if (piece instanceof byte[] bytes) {
                run.writeBytes(bytes);
            } else {
                steps.add(printf(run.toByteArray()));
                steps.add("cat " + quote(path(piece)));
                run.reset();
            }
        }
        steps.add(printf(run.toByteArray()));
        return steps.size() == 1 ? steps.get(0) : "{ " + String.join("\n  ", steps) + "; }";
    }

    private static String printf(byte[] bytes) {
        StringBuilder format = new StringBuilder();
        for (byte b : bytes) {
            int c = b & 0xFF;
            switch (c) {
                case '\r' -> format.append("\\r");
                case '\n' -> format.append("\\n");
                case '\\' -> format.append("\\\\");
                case '%' -> format.append("%%");
                default -> format.append(c >= ' ' && c <= '~' ? Character.toString(c) : String.format("\\%03o", c));
            }
        }
        return "printf -- " + quote(format.toString());
    }

    /** A stream has no path, so the command names a file for the reader to supply. */
    private static String path(Object piece) {
        try {
            if (piece instanceof Resource resource && resource.isFile()) {
                return resource.getFile().getAbsolutePath();
            }
        } catch (IOException | UnsupportedOperationException notOnThisFileSystem) {
            return "./body";
        }
        return "./" + requireNonNullElse(Payload.fileName(piece), "body");
    }

    // A terminal acts on control characters as they are pasted, before the shell sees any quotes.
    private static boolean isPrintable(int c) {
        return !Character.isISOControl(c) && Character.getType(c) != Character.FORMAT;
    }

    private static String quote(String text) {
        return "'" + text.replace("'", "'\\''") + "'";
    }
}
