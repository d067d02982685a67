package dev.openapiclient.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An HTTP/1.1 server on loopback that keeps each request as it arrived, and can misbehave at any byte. */
public final class Loopback implements AutoCloseable {
    public final List<Request> requests = new CopyOnWriteArrayList<>();
    public final AtomicInteger connections = new AtomicInteger();
    public final AtomicInteger closed = new AtomicInteger();

    private final ServerSocket server;
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private volatile List<Reply> replies = List.of(json(200, "{}"));

    /** A request. The names of its headers are in lower case, and repeated ones are joined by a line break. */
    public record Request(String method, String target, Map<String, String> headers, byte[] body) {
        public String header(String name) {
            return headers.get(name.toLowerCase(Locale.ROOT));
        }

        public String text() {
            return new String(body, UTF_8);
        }

        public String line() {
            return method + " " + target;
        }
    }

    /** Answers one request. */
    public interface Reply {
        void write(Request request, Socket socket) throws Exception;
    }

    public Loopback() {
        try {
            server = new ServerSocket(0, 2000, InetAddress.getByName("127.0.0.1"));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        daemon(() -> {
            while (true) {
                Socket socket = server.accept();
                socket.setTcpNoDelay(true);
                sockets.add(socket);
                connections.incrementAndGet();
                daemon(() -> serve(socket));
            }
        });
    }

    /** Answers with these in turn, and then with the last one again. Forgets earlier requests. */
    public Loopback reply(Reply... inTurn) {
        requests.clear();
        replies = List.of(inTurn);
        return this;
    }

    public String url() {
        return "http://127.0.0.1:" + server.getLocalPort();
    }

    public Request last() {
        return requests.get(requests.size() - 1);
    }

    public List<String> targets() {
        return requests.stream().map(Request::target).toList();
    }

    public static Reply json(int status, String body, String... headers) {
        return typed(status, "application/json", body.getBytes(UTF_8), headers);
    }

    public static Reply text(String type, String body) {
        return typed(200, type, body.getBytes(UTF_8));
    }

    public static Reply status(int status, String... headers) {
        return typed(status, null, new byte[0], headers);
    }

    public static Reply typed(int status, String type, byte[] body, String... headers) {
        return (request, socket) -> {
            ByteArrayOutputStream all = new ByteArrayOutputStream();
            all.writeBytes(("HTTP/1.1 " + status + " Status\r\n"
                            + (type == null ? "" : "Content-Type: " + type + "\r\n")
                            + Arrays.stream(headers).map(each -> each + "\r\n").collect(Collectors.joining())
                            + "Content-Length: " + body.length + "\r\n\r\n")
                    .getBytes(UTF_8));
            all.writeBytes(request.method().equals("HEAD") ? new byte[0] : body);
            all.writeTo(socket.getOutputStream());
        };
    }

    public static Reply by(Function<Request, Reply> choice) {
        return (request, socket) -> choice.apply(request).write(request, socket);
    }

    /** Writes these bytes, and then does what follows. */
    public static Reply raw(String bytes, Reply then) {
        return (request, socket) -> {
            socket.getOutputStream().write(bytes.getBytes(UTF_8));
            then.write(request, socket);
        };
    }

    public static Reply reset() {
        return (request, socket) -> {
            socket.setSoLinger(true, 0);
            socket.close();
        };
    }

    public static Reply hangUp() {
        return (request, socket) -> socket.close();
    }

    /** Says nothing until the client gives up. */
    public static Reply silence() {
        return (request, socket) -> socket.getInputStream().read();
    }

    /** A body that repeats until the client hangs up, for a minute at most. */
    public static Reply endless(String type, String piece, int pauseMillis) {
        return raw("HTTP/1.1 200 OK\r\nContent-Type: " + type + "\r\n\r\n", (request, socket) -> {
            for (long end = System.nanoTime() + 60_000_000_000L; System.nanoTime() < end; Thread.sleep(pauseMillis)) {
                socket.getOutputStream().write(piece.getBytes(UTF_8));
            }
        });
    }

    @Override
    public void close() {
        Stream.<Closeable>concat(Stream.of(server), sockets.stream()).forEach(io -> {
            try {
                io.close();
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        });
    }

    private void serve(Socket socket) throws Exception {
        try (socket) {
            InputStream in = new BufferedInputStream(socket.getInputStream());
            while (true) {
                Request request = read(in, socket.getOutputStream());
                Reply reply;
                synchronized (this) {
                    requests.add(request);
                    reply = replies.get(Math.min(requests.size(), replies.size()) - 1);
                }
                reply.write(request, socket);
            }
        } finally {
            closed.incrementAndGet();
        }
    }

    private static Request read(InputStream in, OutputStream out) throws IOException {
        String[] first = line(in).split(" ");
        Map<String, String> headers = new TreeMap<>();
        for (String line = line(in); !line.isEmpty(); line = line(in)) {
            String[] sides = line.split(":", 2);
            headers.merge(sides[0].toLowerCase(Locale.ROOT), sides[1].strip(), (a, b) -> a + "\n" + b);
        }
        if (headers.containsKey("expect")) {
            out.write("HTTP/1.1 100 Continue\r\n\r\n".getBytes(UTF_8));
        }
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        body.writeBytes(in.readNBytes(Integer.parseInt(headers.getOrDefault("content-length", "0"))));
        for (int size = -1; headers.containsKey("transfer-encoding") && size != 0; line(in)) {
            size = Integer.parseInt(line(in), 16);
            body.writeBytes(in.readNBytes(size));
        }
        return new Request(first[0], first[1], headers, body.toByteArray());
    }

    private static String line(InputStream in) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int c = in.read(); c != '\n'; c = in.read()) {
            if (c < 0) {
                throw new EOFException();
            }
            line.append((char) c);
        }
        return line.substring(0, line.length() - 1);
    }

    private static void daemon(org.junit.jupiter.api.function.Executable task) {
        Thread thread = new Thread(() -> {
            try {
                task.execute();
            } catch (Throwable over) {
                // The server was closed, or the client hung up.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }
}
