package dev.reqtrace.tracer.internal.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.text.Text;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A request as people type it: {@code get /x}, {@code /x}, a full URL, or a curl command. */
public final class RequestLine {
  public static final List<String> METHODS =
      List.of("GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS");

  private static final List<String> OPTIONS =
      List.of(
          "--request",
          "--header",
          "--data",
          "--data-raw",
          "--data-binary",
          "--data-urlencode",
          "--json",
          "--form",
          "--cookie",
          "--user",
          "--user-agent",
          "--referer",
          "--url",
          "--location",
          "--head",
          "--get");

  /** What curl would do on the network or the screen, which makes no difference here. */
  private static final Set<String> IGNORED =
      Set.of(
          "-s",
          "-S",
          "-k",
          "-i",
          "-v",
          "-f",
          "-g",
          "-N",
          "--silent",
          "--show-error",
          "--insecure",
          "--include",
          "--verbose",
          "--fail",
          "--compressed",
          "--globoff",
          "--path-as-is",
          "--http1.1",
          "--http2",
          "--no-buffer");

  private static final String SHORT_WITH_VALUE = "XHdFbuAe";

  private RequestLine() {}

  /** Whether a line that begins with this word is a request. */
  public static boolean begins(String word) {
    return METHODS.contains(word.toUpperCase(Locale.ROOT))
        || word.equals("curl")
        || word.equals("curl.exe")
        || isTarget(word);
  }

  private static boolean isTarget(String word) {
    return word.startsWith("/")
        || word.matches("(?is)(https?://|localhost[:/]|127\\.0\\.0\\.1[:/]).*");
  }

  /** Whether more lines must be read before this one can be understood. */
  public static boolean isUnfinished(String line) {
    Text.Split split = Text.firstWord(line);
    String request =
        split.word().equals("debug") || split.word().equals("raw") ? split.rest() : line;
    try {
      return begins(Text.firstWord(request).word()) && words(request).isEmpty();
    } catch (ShellWords.Unfinished e) {
      return true;
    }
  }

  public static RequestSpec parse(String line, Path folder) {
    Deque<String> words = new ArrayDeque<>(words(line));
    RequestSpec spec = new RequestSpec(folder);
    List<String> plain = new ArrayList<>();
    if (!words.isEmpty() && words.peek().startsWith("curl")) {
      words.remove();
    }
    while (!words.isEmpty()) {
      String word = words.remove();
      if (!word.startsWith("-")) {
        plain.add(word);
      } else if (word.length() > 2
          && !word.startsWith("--")) { // -sL is two flags, -XPUT a flag and its value.
        words.push(
            SHORT_WITH_VALUE.indexOf(word.charAt(1)) >= 0
                ? word.substring(2)
                : "-" + word.substring(2));
        words.push(word.substring(0, 2));
      } else if (!IGNORED.contains(word)) {
        option(word, () -> value(word, words), spec, plain);
      }
    }
    spec.methodAndTarget(plain);
    return spec;
  }

  /** An unquoted target is taken as it stands, so that /it's needs no escaping. */
  private static List<String> words(String line) {
    Matcher start = Pattern.compile("(?U)\\s*(?:([A-Za-z-]+)\\s+)?(/\\S*)").matcher(line);
    if (!start.lookingAt() || "curl".equals(start.group(1))) {
      return ShellWords.split(line);
    }
    List<String> words = new ArrayList<>(Text.words(start.group()));
    words.addAll(ShellWords.split(line.substring(start.end())));
    return words;
  }

  private static void option(
      String name, Supplier<String> value, RequestSpec spec, List<String> plain) {
    switch (name) {
      case "-X", "--request" -> spec.method(value.get());
      case "-H", "--header" -> spec.header(value.get());
      case "-d", "--data", "--data-ascii" -> spec.data(value.get());
      case "--data-binary" -> spec.binaryData(value.get());
      case "--data-raw" -> spec.rawData(value.get());
      case "--data-urlencode" -> spec.encodedData(value.get());
      case "--json" -> spec.json(value.get());
      case "-F", "--form" -> spec.part(value.get());
      case "-b", "--cookie" -> spec.header("Cookie: " + value.get());
      case "-A", "--user-agent" -> spec.header("User-Agent: " + value.get());
      case "-e", "--referer" -> spec.header("Referer: " + value.get());
      case "-u", "--user" ->
          spec.header(
              "Authorization: Basic "
                  + Base64.getEncoder().encodeToString(value.get().getBytes(UTF_8)));
      case "--url" -> plain.add(value.get());
      case "-L", "--location" -> spec.follow();
      case "-I", "--head" -> spec.method("HEAD");
      case "-G", "--get" -> spec.dataInQuery();
      default -> throw new UserError(Spelling.unknown("option", name, OPTIONS));
    }
  }

  private static String value(String option, Deque<String> words) {
    if (words.isEmpty()) {
      throw new UserError(option + " needs a value after it");
    }
    return words.remove();
  }
}
