package dev.reqtrace.tracer.internal.site;

import dev.reqtrace.tracer.internal.commands.Interpreter;
import dev.reqtrace.tracer.internal.commands.Prompter;
import dev.reqtrace.tracer.internal.commands.ReplState;
import dev.reqtrace.tracer.internal.commands.ScriptPlayer;
import dev.reqtrace.tracer.internal.commands.Statements;
import dev.reqtrace.tracer.internal.json.Documents;
import dev.reqtrace.tracer.internal.lesson.Lesson;
import dev.reqtrace.tracer.internal.lesson.LessonRunner;
import dev.reqtrace.tracer.internal.mask.Masking;
import dev.reqtrace.tracer.internal.mask.Secrets;
import dev.reqtrace.tracer.internal.python.Python;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Plays a lesson for real, and records what happens for its page. */
final class LessonPage {
  private static final String NOT_RUN = "This part could not be run when these pages were made.";

  private final TracePages traces;
  private final boolean reveal;

  /** The page's parts. Each is a map whose keys tell its kind, as played.peb lists them. */
  private final List<Map<String, Object>> parts = new ArrayList<>();

  /** What has been typed and printed since the last part. */
  private Transcript transcript = new Transcript();

  /** The finished transcripts, by their indexes in {@link #parts}. */
  private final Map<Integer, Transcript> transcripts = new HashMap<>();

  private final Secrets secrets = new Secrets();

  /** Finds the secrets of the running command, just before it prints something. */
  private Consumer<String> beforePrinting = text -> {};

  /** The places in {@link #parts} of the questions that no trace has answered yet. */
  private final Deque<Integer> unanswered = new ArrayDeque<>();

  LessonPage(TracePages traces, boolean reveal) {
    this.traces = traces;
    this.reveal = reveal;
  }

  List<Map<String, Object>> play(Lesson lesson, ProseHtml prose, Python python, Out err) {
    Style style = reveal ? Transcript.STYLE : Transcript.STYLE.masking(this::mask);
    Out out = new Out(() -> style, lines -> transcript.printed(lines));
    try (ReplState repl = new ReplState(out, err, lesson.folder(), ScriptPlayer.TIMEOUT, python)) {
      repl.observe(trace -> finished(trace, repl));
      Interpreter interpreter = new Interpreter(repl, Prompter.NOBODY);
      interpreter
          .predictions()
          .leaveTo(
              quiz ->
                  parts.set(
                      unanswered.remove(),
                      Map.of("quiz", quiz, "key", Documents.inPage(quiz.key()).asText())),
              Masking.unless(reveal));
      LessonRunner runner = new LessonRunner(lesson, interpreter, false);
      runner.echoTo(command -> typed(command, repl));
      for (Lesson.Part part : lesson.parts()) {
        if (part instanceof Lesson.Commands commands) {
          run(commands, runner, lesson, err);
        } else if (part instanceof Lesson.YourTurn turn && !turn.suggestions().isEmpty()) {
          suggest(turn, () -> run(turn, runner, lesson, err));
        } else if (part instanceof Lesson.MarkdownBlock block) {
          parts.add(Map.of("prose", prose.of(block.node())));
        }
      }
    }
    transcripts.forEach(
        (at, one) -> parts.set(at, Map.of("printed", one.text(reveal ? null : secrets))));
    return parts;
  }

  /**
   * A page has nowhere to type, so it shows the commands, and keeps their result behind a click.
   */
  private void suggest(Lesson.YourTurn turn, Runnable commands) {
    parts.add(Map.of("opens", "turn"));
    turn.suggestions().forEach(secrets::addTypedLine);
    turn.suggestions().forEach(transcript::typed);
    flush();
    int start = parts.size();
    parts.add(Map.of("opens", "result"));
    commands.run();
    if (parts.size() == start + 1) { // The app that they are for could not be loaded.
      transcript.printed(List.of(NOT_RUN));
      flush();
    }
    parts.add(Map.of("closes", "turn"));
  }

  private void typed(String command, ReplState repl) {
    transcript.typed(command);
    secrets.addTypedLine(command);
    Text.Split words = Text.firstWord(command);
    if (words.word().equalsIgnoreCase("config")) {
      repl.app().settings().forEach(secrets::addValue); // Its table prints no name=value to mask.
    }
    beforePrinting =
        text -> {
          if (repl.isStepping()) {
            secrets.addAllOf(repl.focus());
          }
          if (words.word().equalsIgnoreCase("print") && text.startsWith("\"")) {
            secrets.addValue(words.rest(), text);
          }
        };
  }

  private String mask(String text) {
    beforePrinting.accept(text);
    return secrets.mask(text);
  }

  private void run(Lesson.Part block, LessonRunner runner, Lesson lesson, Out err) {
    runner.undoTheLearner();
    for (Statements.Statement statement : block.statements()) {
      int before = runner.result().passedOver();
      if (block instanceof Lesson.YourTurn) {
        runner.runSuggested(statement);
      } else {
        runner.run(statement);
      }
      if (runner.result().passedOver() > before) {
        // The reason describes the author's machine, so it is printed and kept off the page.
        err.verbatim(
            Ink.YELLOW,
            lesson.file()
                + ":"
                + statement.line()
                + ": "
                + String.join(" ", transcript.removeLast()));
        transcript.printed(List.of(NOT_RUN));
      } else if (!runner.isPassingOver() && LessonRunner.begins(statement, "predict")) {
        flush();
        unanswered.add(parts.size());
        parts.add(Map.of());
      }
    }
    flush();
  }

  private void finished(Trace trace, ReplState repl) {
    transcript.remove(repl.tree(trace));
    secrets.addAllOf(trace);
    flush();
    parts.add(Map.of("trace", traces.add(trace, repl.isBrief())));
  }

  private void flush() {
    if (!transcript.isBlank()) {
      transcripts.put(parts.size(), transcript);
      parts.add(Map.of());
    }
    transcript = new Transcript();
  }
}
