package dev.reqtrace.tracer.internal.load;

import dev.reqtrace.app.events.Source;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.trace.Excerpt;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The source of one class of the mini framework, which the jar carries. It is read line by line,
 * which works because the formatter gives all those files one layout.
 */
public record FrameworkSource(String file, List<String> lines) {
  private static final List<String> FOLDERS =
      List.of("", "events/", "internal/lifecycle/", "internal/flask/", "internal/webpy/");

  private static final Pattern DOCUMENTED =
      Pattern.compile(
          "(?ms)^(?: {2})?/\\*\\*((?:(?!\\*/).)*)\\*/\\s*(?:@\\w+(?:\\([^)]*\\))?\\s*(?://[^\n]*\\s*)?)*((?:[^{;,(<]|<[^(){;]*>)*(?:\\([^{;]*)?)");

  /** A class or a member as it is declared, and the first sentence of its comment. */
  public record Member(String declaration, String summary) {}

  public static @Nullable FrameworkSource of(String className) {
    for (String folder : className.matches("[A-Z]\\w+") ? FOLDERS : List.<String>of()) {
      String file = "dev/reqtrace/app/" + folder + className + ".java";
      String text = Disk.resource(file);
      if (text != null) {
        return new FrameworkSource(file, text.lines().toList());
      }
    }
    return null;
  }

  /** The first method of this name, with its comment. It has no lines if there is none. */
  public Excerpt method(String name) {
    return new Excerpt(new Source(file, 0), JavaExcerpts.declaration(lines, " " + name + "("));
  }

  /** The class itself, then each member that has a comment and is not private. */
  public List<Member> members() {
    return DOCUMENTED
        .matcher(String.join("\n", lines))
        .results()
        .filter(found -> !found.group(2).startsWith("private "))
        .filter(found -> file.contains("/internal/") || isApi(found.group(2)))
        .map(
            found ->
                new Member(
                    oneLine(found.group(2)).replaceAll("public |@Nullable |final |(?<=\\() ", ""),
                    oneLine(found.group(1).replaceAll("\n *\\*", ""))
                        .replaceAll("\\{@\\w+ #?([^}]*)}", "$1")
                        .replaceFirst("(?<=\\.) .*", "")))
        .toList();
  }

  /** The members of an interface or an enum are public without saying so. */
  private boolean isApi(String declaration) {
    return declaration.startsWith("public ")
        || lines.stream().anyMatch(line -> line.matches("public (interface|enum) .*"));
  }

  private static String oneLine(String text) {
    return text.strip().replaceAll("\\s+", " ");
  }
}
