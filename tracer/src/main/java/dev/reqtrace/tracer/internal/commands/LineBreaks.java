package dev.reqtrace.tracer.internal.commands;

import dev.reqtrace.app.events.Registration;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.record.TracedApp;
import dev.reqtrace.tracer.trace.Excerpt;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds where to stop for {@code break FILE:LINE}. A request stops before functions, not at lines.
 */
final class LineBreaks {
  static final Pattern PLACE = Pattern.compile("(\\S+\\.(?:java|py|json)):(\\d{1,7})");

  private static final Pattern HEADING =
      Pattern.compile(
          "\\s*(?:(?:async )?def |(?:(?:private|public|static|final|protected) )+[\\w<>\\[\\]?,. ]+ )(\\w+)\\(.*");

  /** The names to stop before, their file if that is known, and how they relate to the line. */
  record Found(List<String> names, String file, String relation) {}

  private LineBreaks() {}

  static Found find(TracedApp app, String file, int line) {
    List<Registration> own =
        app.registrations().stream()
            .filter(r -> ("/" + r.source().file()).endsWith("/" + file))
            .toList();
    List<String> holding = withALine(app, own, one -> one.number() == line);
    String helper =
        enclosing(app.source().lines(own.isEmpty() ? file : own.get(0).source().file()), line);
    if (!holding.isEmpty()) {
      return new Found(holding, file, "which contains line " + line);
    }
    if (helper != null && app.runtime() != null) {
      return new Found(List.of(helper), file, "which contains line " + line);
    }
    List<String> callers =
        withALine(
            app,
            app.registrations(),
            one -> helper != null && one.text().matches(".*\\b" + helper + "\\(.*"));
    if (callers.isEmpty()) {
      throw new UserError(
          file
              + ":"
              + line
              + " is not in a hook or route, or in a function that they call; `hooks` and `routes` list their lines");
    }
    return new Found(
        callers, "", "which calls " + helper + ", the method that contains line " + line);
  }

  private static List<String> withALine(
      TracedApp app, List<Registration> functions, Predicate<Excerpt.Line> test) {
    return functions.stream()
        .filter(one -> app.source().excerpt(one.source()).lines().stream().anyMatch(test))
        .map(Registration::name)
        .distinct()
        .toList();
  }

  /** The function whose heading is the nearest above the line with less indentation. */
  private static @Nullable String enclosing(List<String> file, int line) {
    String name = null;
    int margin = Integer.MAX_VALUE;
    for (int i = line > file.size() ? -1 : line - 1; i >= 0; i--) {
      String text = file.get(i);
      int indent = text.length() - text.stripLeading().length();
      if (!text.isBlank() && indent < margin) {
        margin = indent;
        Matcher heading = HEADING.matcher(text);
        if (name == null && heading.matches()) {
          name = heading.group(1);
        } else if (name != null && text.matches("\\s*class \\w+.*:\\s*")) {
          return text.strip().split("\\W+", 3)[1] + "." + name;
        }
      }
    }
    return name;
  }
}
