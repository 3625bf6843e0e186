package dev.reqtrace.tracer.internal.request;

import dev.reqtrace.tracer.internal.io.Typography;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.text.Text;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A request as people type it: {@code get /x}, {@code /x}, a full URL, or a curl command. */
public final class RequestLine {
  public static final List<String> METHODS =
      List.of("GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS");

  private static final Pattern UNQUOTED_TARGET =
      Pattern.compile("(?U)\\s*(?:([A-Za-z-]+)\\s+)?(/\\S*)");

  private RequestLine() {}

  /** Whether a line that begins with this word is a request. */
  public static boolean begins(String word) {
    return METHODS.contains(word.toUpperCase(Locale.ROOT)) || isCurl(word) || isTarget(word);
  }

  public static boolean isCurl(String word) {
    return word.equals("curl") || word.equals("curl.exe");
  }

  static boolean isTarget(String word) {
    return word.startsWith("/")
        || word.matches("(?is)(https?://|localhost[:/]|127\\.0\\.0\\.1[:/]).*");
  }

  /** Whether more lines must be read before this one can be understood. */
  public static boolean isUnfinished(String line) {
    Text.Split split = Text.firstWord(line);
    String request =
        split.word().equals("debug") || split.word().equals("raw") ? split.rest() : line;
    String first = Text.firstWord(request).word();
    try {
      return (begins(first) || first.equalsIgnoreCase("submit")) && words(request).isEmpty();
    } catch (UserError e) {
      return e instanceof ShellWords.Unfinished;
    }
  }

  public static RequestSpec parse(String line, Path folder) {
    Deque<String> words = new ArrayDeque<>(words(line));
    RequestSpec spec = new RequestSpec(folder);
    for (String word; (word = words.poll()) != null; ) {
      Typography.checkDash(word);
      if (word.equals("--")) {
        words.forEach(spec::word);
        words.clear();
      } else if (word.startsWith("-")) {
        option(word, words, spec);
      } else {
        spec.word(word);
      }
    }
    spec.readWords();
    return spec;
  }

  /** Reads one option as curl does, taking its value from the words that follow. */
  private static void option(String word, Deque<String> following, RequestSpec spec) {
    boolean isLong = word.startsWith("--");
    String name = isLong ? word.split("=", 2)[0] : word.substring(0, Math.min(2, word.length()));
    String attached = word.substring(name.length());
    CurlOption option = CurlOption.named(name);
    if (attached.isEmpty()) {
      if (option.takesValue() && following.isEmpty()) {
        throw new UserError(name + " needs a value after it");
      }
      option.apply(spec, option.takesValue() ? following.remove() : "");
    } else if (option.takesValue()) { // -XPUT and --request=PUT carry their values.
      option.apply(spec, attached.substring(isLong ? 1 : 0));
    } else if (isLong) {
      throw new UserError(name + " takes no value");
    } else { // -sL is two options.
      option.apply(spec, "");
      following.push("-" + attached);
    }
  }

  /** An unquoted target is taken as it stands, so that /it's needs no escaping. */
  private static List<String> words(String line) {
    boolean curl = isCurl(Text.firstWord(line).word());
    Matcher start = UNQUOTED_TARGET.matcher(line);
    if (curl || !start.lookingAt()) {
      return ShellWords.split(line.strip(), curl);
    }
    List<String> words = new ArrayList<>(Text.words(start.group()));
    words.addAll(ShellWords.split(line.substring(start.end())));
    return words;
  }
}
