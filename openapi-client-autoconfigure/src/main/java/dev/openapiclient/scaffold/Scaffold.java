package dev.openapiclient.scaffold;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.engine.ClientCore;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Names;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Writes an {@link dev.openapiclient.typed.OpenApiInterface} with its records for some operations of a document, once,
 * for you to own and edit. Run it with Maven's {@code exec:java} or Gradle's {@code JavaExec}:
 *
 * <pre>{@code
 * Scaffold --spec github.yaml --client github --type com.shop.Github --out src/main/java issues/create issues/get
 * }</pre>
 *
 * <p>With {@code --check} it compares compiled interfaces with a document instead. {@code --help} explains the rest.
 */
public final class Scaffold {
    private Scaffold() {}

    /**
     * Runs the command. It never ends the JVM, so a build tool or a test may call it.
     *
     * @throws OpenApiClientException if the command is wrong or a check fails, which gives the exit status 1
     */
    public static void main(String[] args) {
        try {
            run(args, System.out);
        } catch (OpenApiClientException failure) {
            // The message says it all, and a trace would bury it.
            OpenApiClientException plain = new OpenApiClientException(String.valueOf(failure.getMessage()));
            plain.setStackTrace(new StackTraceElement[0]);
            throw plain;
        }
    }

    /** The source of an interface for one operation, without a package. */
    @Internal
    public static String source(ClientCore client, String operation) {
        String name = JavaNames.type(client.name());
        String type = name.isEmpty() || Imports.RESERVED.contains(name) ? name + "Api" : name;
        return new SourceFile(client, type, List.of(client.catalog().plan(operation)), new Style(false, null)).text();
    }

    static void run(String[] args, PrintStream out) {
        Options options = new Options(args);
        if (args.length == 0 || options.has("--help")) {
            out.print(Options.HELP);
            return;
        }
        boolean checks = options.has("--check");
        Options.require(
                !checks || (options.operations.isEmpty() && !options.has("--tag")),
                "--check takes whole interfaces, and no operations or tags.");
        boolean writes = !options.operations.isEmpty() || (options.has("--tag") && options.has("--type"));
        if (writes || (checks && !options.has("--type"))) {
            options.get("--client", "the client's name under openapi.clients");
        }
        try (OpenApiClient client = Clients.of(options)) {
            Catalog catalog = client.core().catalog();
            if (checks) {
                Check.run(client, options.find("--type"), out);
            } else if (writes) {
                write(client.core(), options, out);
            } else {
                list(options.has("--tag") ? tagged(catalog, options).toList() : catalog.operations(), catalog, out);
            }
        }
    }

    private static void write(ClientCore client, Options options, PrintStream out) {
        String type = options.type();
        Path file = Path.of(Objects.requireNonNullElse(options.find("--out"), "src/main/java"))
                .resolve(type.replace('.', '/') + ".java");
        if (Files.exists(file) && !options.has("--force")) {
            throw new OpenApiClientException(file + " exists. Give another --type, or --force to overwrite it.");
        }
        Catalog catalog = client.catalog();
        List<Plan> plans = Stream.concat(
                        options.operations.stream(), tagged(catalog, options).map(OperationInfo::id))
                .map(catalog::plan)
                .distinct()
                .toList();
        SourceFile source = new SourceFile(client, type, plans, options.style());
        String text = source.text();
        try {
            Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
            Files.writeString(file, text);
        } catch (IOException unwritable) {
            throw new OpenApiClientException(file + " cannot be written: " + unwritable, unwritable);
        }
        out.println("Wrote " + file + ": " + count(plans.size(), "operation") + ", "
                + count(source.declarations.size(), "type") + ", "
                + count(text.lines().count(), "line") + ".");
    }

    private static void list(List<OperationInfo> operations, Catalog catalog, PrintStream out) {
        List<String> ids = operations.stream().map(catalog::asDeclared).toList();
        int width = Math.min(48, ids.stream().mapToInt(String::length).max().orElse(1));
        for (int i = 0; i < ids.size(); i++) {
            OperationInfo each = operations.get(i);
            out.println(String.format(
                            "%-" + width + "s  %s %s  %s",
                            ids.get(i),
                            each.method(),
                            each.path(),
                            JavaText.sentence(each.summary()))
                    .replaceAll("\\p{C}", " ")
                    .strip());
        }
        out.println(count(operations.size(), "operation") + ". To write an interface, give --type and name some.");
    }

    private static Stream<OperationInfo> tagged(Catalog catalog, Options options) {
        List<String> known = catalog.operations().stream()
                .flatMap(each -> each.tags().stream())
                .distinct()
                .toList();
        return options.all("--tag").stream().flatMap(tag -> {
            List<String> meant = Names.spellings(tag, known);
            if (meant.isEmpty()) {
                throw new OpenApiClientException("The document has no tag '" + tag + "'. " + Names.suggest(tag, known));
            }
            return catalog.operations().stream()
                    .filter(each -> each.tags().stream().anyMatch(meant::contains));
        });
    }

    private static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
