package dev.reqtrace.tracer.internal.lesson;

import dev.reqtrace.tracer.internal.commands.Interpreter;
import dev.reqtrace.tracer.internal.commands.Statements;
import dev.reqtrace.tracer.internal.facts.RequestState;
import dev.reqtrace.tracer.internal.io.CheckFailed;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.load.Bundled;
import dev.reqtrace.tracer.internal.load.Twins;
import dev.reqtrace.tracer.internal.python.LoadFailure;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Runs a lesson's commands in order. When an app cannot be loaded for lack of Python, a framework
 * or Redis, the commands from there to the next {@code load} are skipped.
 *
 * <p>What a learner types, and what a {@code your-turn} block suggests, can be undone before the
 * lesson goes on: the app is loaded again, and the lesson's commands so far run again unseen.
 */
public final class LessonRunner {
  private final Lesson lesson;
  private final Interpreter interpreter;
  private final Out out;
  private final boolean everyPartMustRun;

  /** The lesson's commands so far that changed something. */
  private final List<String> done = new ArrayList<>();

  private Consumer<String> echo;
  private int changesSeen;
  private boolean mayKeepData;
  private boolean hasWritten;
  private boolean canRunAgain = true;
  private boolean isPassingOver;
  private int partsPassedOver;
  private int held;

  /** With {@code everyPartMustRun}, a part that cannot run is an error, and is not skipped. */
  public LessonRunner(Lesson lesson, Interpreter interpreter, boolean everyPartMustRun) {
    this.lesson = lesson;
    this.interpreter = interpreter;
    this.everyPartMustRun = everyPartMustRun;
    out = interpreter.repl().out;
    echo = command -> out.lines(out.style().hang("> ", Ink.DIM, command, Ink.BOLD));
    interpreter.repl().observe(trace -> hasWritten |= !RequestState.onlyReads(trace));
  }

  /** Gives each command's text to this consumer, in place of printing it. */
  public void echoTo(Consumer<String> commands) {
    echo = commands;
  }

  /** Runs one of the lesson's own commands. */
  public void run(Statements.Statement statement) {
    attempt(statement, () -> runOwn(statement));
  }

  /** Runs a suggested command, as if the learner had typed it. */
  public void runSuggested(Statements.Statement statement) {
    attempt(
        statement, () -> interpreter.predictions().aside(() -> interpreter.run(statement.text())));
  }

  /** Prints and runs one command, and puts the lesson's file and line on any error. */
  private void attempt(Statements.Statement statement, Runnable how) {
    isPassingOver &= !begins(statement, "load");
    if (isPassingOver) {
      return;
    }
    if (!begins(statement, "expect") && !begins(statement, "predict")) {
      echo.accept(statement.text());
    }
    try {
      how.run();
      held += begins(statement, "expect") ? 1 : 0;
    } catch (UserError e) {
      boolean lacking = e instanceof LoadFailure failure && failure.isNotInstalled();
      if (lacking && !everyPartMustRun) {
        isPassingOver = true;
        partsPassedOver++;
        out.say(Ink.YELLOW, "This part cannot run here, so it is skipped: " + e.getMessage());
        return;
      }
      String message = lesson.file() + ":" + statement.line() + ": " + e.getMessage();
      throw lacking || e instanceof CheckFailed
          ? new CheckFailed(message)
          : new UserError(message, e);
    }
  }

  private void runOwn(Statements.Statement statement) {
    int before = interpreter.changes();
    hasWritten = false;
    try {
      interpreter.run(statement.text());
    } finally { // During a question, all changes are the learner's.
      changesSeen += begins(statement, "predict") ? 0 : interpreter.changes() - before;
    }
    if (begins(statement, "predict") || interpreter.changes() == before) {
      return;
    }
    done.add(statement.text());
    if (begins(statement, "load")) {
      String app = Text.firstWord(statement.text()).rest();
      mayKeepData =
          !Bundled.names().contains(app) && Twins.source(app) == null && !app.endsWith(".json");
    }
    // A teacher's app may have a real database, where a second POST would write a second time.
    canRunAgain &= !(mayKeepData && hasWritten);
  }

  /** Returns whether there was something to undo, and it could be undone. */
  public boolean undoTheLearner() {
    if (interpreter.changes() == changesSeen || !canRunAgain) {
      return false;
    }
    interpreter.repl().startOver(() -> done.forEach(interpreter::attempt));
    changesSeen = interpreter.changes();
    return true;
  }

  public boolean isPassingOver() {
    return isPassingOver;
  }

  public Replay.Result result() {
    return new Replay.Result(held, partsPassedOver);
  }

  public static boolean begins(Statements.Statement statement, String command) {
    return Text.firstWord(statement.text()).word().equalsIgnoreCase(command);
  }
}
