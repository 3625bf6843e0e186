package dev.reqtrace.tracer.internal.lesson;

import dev.reqtrace.tracer.internal.commands.Interpreter;
import dev.reqtrace.tracer.internal.commands.Prompter;
import dev.reqtrace.tracer.internal.commands.ReplState;
import dev.reqtrace.tracer.internal.io.CheckFailed;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.load.Bundled;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.trace.Trace;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.commonmark.node.Heading;
import org.commonmark.node.Node;
import org.jspecify.annotations.Nullable;

/**
 * A broken app and the way to mend it. Its Markdown tells the symptom first, then has sections
 * headed Hint, Check (commands) and Solution (a diff). The app is the bundled one of the same name.
 */
public final class Exercise {
  private final Lesson text;
  private final List<Node> symptom = new ArrayList<>();
  private final List<List<Node>> hints = new ArrayList<>();
  private final List<Node> solution = new ArrayList<>();

  public Exercise(Lesson text) {
    this.text = text;
    List<Node> section = symptom;
    for (Lesson.Part part : text.parts()) {
      if (part instanceof Lesson.MarkdownBlock prose) {
        if (prose.node() instanceof Heading heading && heading.getLevel() == 2) {
          String title = Markdown.plain(heading);
          section = title.equals("Solution") ? solution : new ArrayList<>();
          if (title.startsWith("Hint")) {
            hints.add(section);
          }
        }
        section.add(prose.node());
      }
    }
  }

  /** Whether a file has the sections that make it an exercise, and not a lesson. */
  public static boolean isOne(Lesson text) {
    return text.parts().stream()
        .map(Exercise::sectionTitle)
        .toList()
        .containsAll(List.of("check", "solution"));
  }

  /** The first word of a section's heading, in lower case. Empty for any other part. */
  private static String sectionTitle(Lesson.Part part) {
    return part instanceof Lesson.MarkdownBlock block
            && block.node() instanceof Heading heading
            && heading.getLevel() > 1
        ? Markdown.plain(heading).toLowerCase(Locale.ROOT).replaceFirst("[\\s\\d:.]*$", "")
        : "";
  }

  String id() {
    return text.id();
  }

  public List<Node> symptom() {
    return symptom;
  }

  public List<List<Node>> hints() {
    return hints;
  }

  public List<Node> solution() {
    return solution;
  }

  public Bundled app() {
    return Bundled.named(text.id());
  }

  /** What a check found: the complaint, and the trace that it is about, if there is one. */
  public record Failure(String complaint, String detail, @Nullable Trace trace) {
    public String inWords() {
      return trace == null
          ? complaint
          : trace.request().method() + " " + trace.request().target() + ": " + detail;
    }
  }

  /** Runs the check on an app. Returns null if it passes. */
  public @Nullable Failure check(String appSpec, Consumer<Trace> traces) {
    AtomicReference<@Nullable Trace> last = new AtomicReference<>();
    try (ReplState repl =
        new ReplState(Out.silent(), Out.silent(), text.folder(), Duration.ofSeconds(10))) {
      repl.observe(traces.andThen(last::set));
      repl.load(appSpec);
      Interpreter interpreter = new Interpreter(repl, Prompter.NOBODY);
      text.commands().forEach(statement -> interpreter.run(statement.text()));
      return null;
    } catch (UserError e) {
      String complaint = String.valueOf(e.getMessage());
      String detail = e instanceof CheckFailed failed ? failed.detail : complaint;
      return new Failure(complaint, detail, last.get());
    }
  }
}
