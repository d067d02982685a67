package dev.openapiclient.scaffold;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.typed.TypedClients;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.tools.ToolProvider;

/**
 * A scaffold that has been compiled and has passed the start-up check.
 *
 * @param api the implementation of its interface, {@code shop.Api}
 */
record Compiled(String source, Class<?> type, Object api) {
    /** @param usage the members of a further class, {@code shop.Usage} */
    static Compiled of(OpenApiClient client, List<Plan> plans, Style style, String usage, Path folder)
            throws Exception {
        String source = new SourceFile(client.core(), "shop.Api", plans, style).text();
        Class<?> type = compile(
                        folder,
                        Files.writeString(folder.resolve("Api.java"), source),
                        Files.writeString(
                                folder.resolve("Usage.java"),
                                "package shop; import java.util.*; import shop.Api.*; public class Usage {" + usage
                                        + "}"))
                .loadClass("shop.Api");
        return new Compiled(source, type, TypedClients.create(client, type));
    }

    static ClassLoader compile(Path folder, Path... files) throws IOException {
        List<String> options = new ArrayList<>(List.of(
                "-proc:none",
                "-parameters",
                "-encoding",
                "UTF-8",
                "-d",
                folder.toString(),
                "-cp",
                System.getProperty("java.class.path")));
        Arrays.stream(files).forEach(file -> options.add(file.toString()));
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler().run(null, errors, errors, options.toArray(String[]::new));
        assertThat(status).as(errors.toString(UTF_8)).isZero();
        return new URLClassLoader(new URL[] {folder.toUri().toURL()}, Compiled.class.getClassLoader());
    }

    java.lang.reflect.Method method(String name) {
        return Arrays.stream(type.getMethods())
                .filter(each -> each.getName().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
