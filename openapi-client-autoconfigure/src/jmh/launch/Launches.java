package launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Starts three applications in turn, and compares the time from the JVM's start to a first answer. */
public final class Launches {
    private Launches() {}

    /** Takes the bare class path, the one with the starter, a document, and the number of rounds. */
    public static void main(String[] arguments) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            byte[] book = "{\"id\":7,\"title\":\"Emma\"}".getBytes(UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "application/json");
            exchange.sendResponseHeaders(200, book.length);
            exchange.getResponseBody().write(book);
            exchange.close();
        });
        server.start();
        try {
            String url = "http://127.0.0.1:" + server.getAddress().getPort();
            int rounds = Integer.parseInt(arguments[3]);
            double[][] times = new double[3][rounds];
            for (int round = 0; round < rounds; round++) {
                times[0][round] = launch(arguments[0], "--url=" + url);
                times[1][round] = launch(arguments[1], "--url=" + url);
                times[2][round] = launch(
                        arguments[1],
                        "--openapi.clients.books.base-url=" + url,
                        "--openapi.clients.books.spec=file:" + arguments[2]);
            }
            List<String> names = List.of("bare WebClient", "starter, not configured", "one small client");
            for (int i = 0; i < names.size(); i++) {
                double[] own = times[i];
                double[] ratios = IntStream.range(0, rounds)
                        .mapToDouble(round -> own[round] / times[0][round])
                        .sorted()
                        .toArray();
                System.out.printf(
                        "%-24s %5.0f ms  %.3f (quartiles %.3f to %.3f)%n",
                        names.get(i),
                        Arrays.stream(own).sorted().toArray()[rounds / 2],
                        ratios[rounds / 2],
                        ratios[rounds / 4],
                        ratios[rounds * 3 / 4]);
            }
        } finally {
            server.stop(0);
        }
    }

    private static double launch(String classPath, String... properties) throws IOException {
        List<String> command = new ArrayList<>(
                List.of(System.getProperty("java.home") + "/bin/java", "-cp", classPath, "launch.Application"));
        command.addAll(List.of(properties));
        String output = new String(
                        new ProcessBuilder(command)
                                .redirectErrorStream(true)
                                .start()
                                .getInputStream()
                                .readAllBytes(),
                        UTF_8)
                .strip();
        if (!output.matches("(?s).*Emma \\d+")) {
            throw new IllegalStateException(output);
        }
        return Double.parseDouble(output.substring(output.lastIndexOf(' ') + 1));
    }
}
