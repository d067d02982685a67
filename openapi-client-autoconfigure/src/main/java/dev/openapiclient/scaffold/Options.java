package dev.openapiclient.scaffold;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.support.Names;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The command line. */
final class Options {
    static final String HELP = """
            Writes one Java interface, with its records, for the operations that you name. The file is yours to edit.

              Scaffold --client NAME [--spec LOCATION] --type CLASS [OPERATION...]    write the interface
              Scaffold --client NAME [--spec LOCATION] [--tag TAG]                    list the operations
              Scaffold --client NAME [--spec LOCATION] --check [--type CLASS]         compare interfaces with a document

              OPERATION           an operation's id, or its method and path, such as "GET /books/{id}"
              --client NAME       the client's name under openapi.clients
              --spec LOCATION     a file, a classpath: location or a URL. Default: the client's own, with its overlays
              --overlay LOCATION  an overlay for the document; may be repeated
              --tag TAG           every operation with this tag; may be repeated
              --type CLASS        the interface, such as com.shop.Github
              --out DIRECTORY     the root of the sources. Default: src/main/java
              --reactive          return Mono and Flux. By default the methods block
              --depth N           how many levels of records a body or a result gets; below them is Model.
                                  Default: as many as fit in about 300 lines
              --force             overwrite a file that exists
              --check             report every mismatch of the client's compiled interfaces, and exit with 1 if there is any
              --help              this text
            """;

    private static final List<String> FLAGS = List.of("--reactive", "--force", "--check", "--help");
    private static final List<String> SINGLE = List.of("--client", "--spec", "--type", "--out", "--depth");
    private static final List<String> REPEATED = List.of("--overlay", "--tag");

    final List<String> operations = new ArrayList<>();
    private final Map<String, List<String>> given = new HashMap<>();

    Options(String... args) {
        List<String> known =
                Stream.of(FLAGS, SINGLE, REPEATED).flatMap(List::stream).toList();
        Deque<String> rest = new ArrayDeque<>(Arrays.asList(args));
        while (!rest.isEmpty()) {
            String arg = rest.remove();
            String[] parts = arg.split("=", 2);
            String name = parts[0];
            if (!arg.startsWith("--")) {
                operations.add(arg);
            } else if (!known.contains(name)) {
                throw new OpenApiClientException("There is no option " + name + ". " + Names.suggest(name, known));
            } else if (FLAGS.contains(name)) {
                require(parts.length == 1, name + " takes no value.");
                given.put(name, List.of());
            } else {
                require(
                        parts.length == 2 || (!rest.isEmpty() && !rest.element().startsWith("--")),
                        name + " needs a value.");
                require(REPEATED.contains(name) || !has(name), name + " is given twice.");
                given.computeIfAbsent(name, key -> new ArrayList<>()).add(parts.length == 2 ? parts[1] : rest.remove());
            }
        }
    }

    boolean has(String name) {
        return given.containsKey(name);
    }

    List<String> all(String name) {
        return given.getOrDefault(name, List.of());
    }

    @Nullable
    String find(String name) {
        return all(name).isEmpty() ? null : all(name).get(0);
    }

    String get(String name, String purpose) {
        require(has(name), "Give " + name + ", " + purpose + ".");
        return all(name).get(0);
    }

    Style style() {
        String depth = find("--depth");
        require(depth == null || depth.matches("\\d{1,3}"), "--depth is a number from 0 to 999.");
        return new Style(has("--reactive"), depth == null ? null : Integer.valueOf(depth));
    }

    /** The interface to write. */
    String type() {
        String type = get("--type", "the name of the interface to write, such as com.shop.Github");
        String simple = type.substring(type.lastIndexOf('.') + 1);
        require(
                Arrays.stream(type.split("\\.", -1)).allMatch(JavaNames::isIdentifier)
                        && Character.isUpperCase(simple.codePointAt(0)),
                "--type is the name of a class, such as com.shop.Github, and '" + type + "' is none.");
        require(
                !Imports.RESERVED.contains(simple),
                "The file may need the name " + simple + " for another type. Give --type " + type
                        + "Api, for example.");
        return type;
    }

    static void require(boolean condition, String problem) {
        if (!condition) {
            throw new OpenApiClientException(problem + " See --help.");
        }
    }
}
