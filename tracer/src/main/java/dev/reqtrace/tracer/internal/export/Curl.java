package dev.reqtrace.tracer.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reqtrace.app.Headers;
import dev.reqtrace.tracer.internal.facts.RequestState;
import dev.reqtrace.tracer.internal.request.ShellWords;
import dev.reqtrace.tracer.trace.Body;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A command that sends a trace's request again, from a shell or from the REPL.
 *
 * @param notes what the user must fill in before it is the same request
 */
record Curl(String command, List<String> notes) {
  private static final Pattern LOCAL =
      Pattern.compile("(?i)(localhost|127\\.0\\.0\\.1|\\[::1])(:[0-9]+)?");

  /** Curl works out most of these. With Sec-Fetch-Dest, it would be sent the toolbar. */
  private static final Pattern LEFT_OUT =
      Pattern.compile("(?i)Host|Content-Length|Transfer-Encoding|Connection|Sec-Fetch-Dest");

  private static final Pattern UNSEEN = Pattern.compile("[\\p{C}\\p{Zl}\\p{Zp}]");
  private static final Pattern ESCAPED = Pattern.compile(UNSEEN + "|[\\\\'!]");

  static Curl of(Trace trace) {
    Trace.Asked request = trace.request();
    Body body = request.body();
    String target = request.target();
    String host = String.join(",", RequestState.header(trace, "Host"));
    // The client chose the Host header, so it does not get to say where the command goes.
    boolean isLocal = LOCAL.matcher(host).matches();
    String url =
        "http://" + (isLocal ? host : "localhost") + (target.startsWith("/") ? "" : "/") + target;
    List<String> parts = new ArrayList<>(List.of("curl " + quoted(url)));
    List<String> notes = new ArrayList<>();
    if (url.matches("(?s).*[\\[\\]{}].*")) {
      parts.add("--globoff");
    }
    if (target.contains("/.")) {
      parts.add("--path-as-is");
    }
    if (!request.method().equals(body.size() > 0 ? "POST" : "GET")) {
      parts.add(request.method().equals("HEAD") ? "--head" : "-X " + quoted(request.method()));
    }
    if (!isLocal && !host.isEmpty()) {
      parts.add("-H " + quoted("Host: " + host));
    }
    for (Headers.Header header : request.headers()) {
      if (!LEFT_OUT.matcher(header.name()).matches()) {
        String value = header.value().isEmpty() ? ";" : ": " + header.value();
        parts.add("-H " + quoted(header.name() + value));
      }
    }
    if (!RequestState.header(trace, "Accept-Encoding").isEmpty()) {
      parts.add("--compressed");
    }
    if (body.size() > 0 && RequestState.header(trace, "Content-Type").isEmpty()) {
      parts.add("-H 'Content-Type:'");
    }
    if (body.binary() || body.cut() || body.text().contains("\0")) {
      parts.add("--data-binary @body.bin");
      notes.add("The body is too long, or is not text. Put it in a file named body.bin.");
    } else if (body.size() > 0) {
      parts.add("--data-raw " + quoted(body.text()));
    }
    String command = String.join(" \\\n  ", parts);
    if (command.contains("***")) {
      notes.add("Secrets are masked as ***. Type them in, or run reqtrace with --reveal.");
    }
    return new Curl(command, notes);
  }

  /** A character that cannot be seen may not survive a paste, so it is written as its bytes. */
  private static String quoted(String word) {
    if (!UNSEEN.matcher(word).find()) {
      return ShellWords.inQuotes(word);
    }
    HexFormat hex = HexFormat.of().withPrefix("\\x");
    return "$'"
        + ESCAPED
            .matcher(word)
            .replaceAll(one -> Matcher.quoteReplacement(hex.formatHex(one.group().getBytes(UTF_8))))
        + "'";
  }
}
