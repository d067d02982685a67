package dev.openapiclient.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs other programs for tests. */
public final class Programs {
    private Programs() {}

    /** What a POSIX shell prints for the script. */
    public static String shell(String script) throws Exception {
        Path file = Files.writeString(Files.createTempFile("script", ".sh"), script);
        try {
            return output(new ProcessBuilder("sh", file.toString()).redirectError(ProcessBuilder.Redirect.DISCARD));
        } finally {
            Files.delete(file);
        }
    }

    /** Another JVM on the tests' classpath. */
    public static ProcessBuilder java(String heap, Class<?> main, String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + heap,
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command).redirectErrorStream(true);
    }

    /** What the program prints. It must end well. */
    public static String output(ProcessBuilder program) throws Exception {
        Process process = program.start();
        try {
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertThat(process.waitFor()).as(output).isZero();
            return output;
        } finally {
            process.destroyForcibly();
        }
    }

    public static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    /** A file of the shared material, which must be there. */
    public static Path shared(String path) {
        Path file = Path.of(System.getProperty("shared.directory"), path).normalize();
        assertThat(file).exists();
        return file;
    }
}
