package dev.reqtrace.tracer.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.app.Headers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A bare HTTP client for a server on this machine. It sends a path exactly as it is given. */
public final class Loopback {
  public record Reply(int status, List<Headers.Header> headers, String body) {
    public String header(String name) {
      return headers.stream()
          .filter(h -> h.name().equalsIgnoreCase(name))
          .map(Headers.Header::value)
          .reduce(null, (a, b) -> b);
    }
  }

  private Loopback() {}

  public static Reply get(int port, String target, String... headers) {
    return send(port, "GET " + target, "", headers);
  }

  /** HTTP/1.0, so that a body simply ends with the connection. */
  public static Reply send(int port, String methodAndTarget, String body, String... headers) {
    List<String> lines =
        new ArrayList<>(
            List.of(
                methodAndTarget + " HTTP/1.0", "Content-Length: " + body.getBytes(UTF_8).length));
    lines.addAll(List.of(headers));
    if (lines.stream().noneMatch(line -> line.startsWith("Host:"))) {
      lines.add("Host: localhost");
    }
    try (Socket socket = connect(port)) {
      socket
          .getOutputStream()
          .write((String.join("\r\n", lines) + "\r\n\r\n" + body).getBytes(UTF_8));
      String[] halves =
          new String(socket.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
      List<Headers.Header> received =
          halves[0]
              .lines()
              .skip(1)
              .map(line -> line.split(": ?", 2))
              .map(pair -> new Headers.Header(pair[0], pair[1]))
              .toList();
      return new Reply(Integer.parseInt(halves[0].substring(9, 12)), received, halves[1]);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Socket connect(int port) throws IOException {
    Socket socket = new Socket(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port);
    socket.setSoTimeout(60_000);
    return socket;
  }

  /** The port in a line such as "Viewer at http://127.0.0.1:1234/". */
  public static int port(String output, String lead) {
    Matcher found = Pattern.compile(lead + ".* http://127.0.0.1:(\\d+)/").matcher(output);
    assertThat(found.find()).as(output).isTrue();
    return Integer.parseInt(found.group(1));
  }

  /** Runs the task for 0 to count - 1, each on its own thread, all at once. */
  public static <T> List<T> atOnce(int count, Function<Integer, T> task) {
    ExecutorService threads = Executors.newFixedThreadPool(count);
    try {
      return IntStream.range(0, count)
          .mapToObj(i -> CompletableFuture.supplyAsync(() -> task.apply(i), threads))
          .toList()
          .stream()
          .map(CompletableFuture::join)
          .toList();
    } finally {
      threads.shutdownNow();
    }
  }
}
