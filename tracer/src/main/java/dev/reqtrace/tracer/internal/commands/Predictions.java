package dev.reqtrace.tracer.internal.commands;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.events.Registration;
import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.quiz.Answers;
import dev.reqtrace.tracer.internal.quiz.Question;
import dev.reqtrace.tracer.internal.quiz.Quiz;
import dev.reqtrace.tracer.internal.request.RequestLine;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The {@code predict} command: asks a question now, and lets the next trace give the answer. */
public final class Predictions {
  /**
   * @param routes the names that the app had when the question was asked
   * @param depth how many asides it was asked in
   */
  private record Guess(Question question, List<String> routes, @Nullable String said, int depth) {}

  private record Missed(Guess guess, Trace trace) {}

  private final Interpreter interpreter;
  private final ReplState repl;
  private final Prompter prompter;
  private final List<Guess> open = new ArrayList<>();
  private final List<Missed> missed = new ArrayList<>();
  private @Nullable Trace evidence;
  private @Nullable BiConsumer<Guess, Trace> page;
  private int right;
  private int depth;

  Predictions(Interpreter interpreter, Prompter prompter) {
    this.interpreter = interpreter;
    this.prompter = prompter;
    repl = interpreter.repl();
    repl.observe(trace -> evidence = trace);
  }

  /** Runs commands whose traces do not answer the questions that were asked outside them. */
  public void aside(Runnable commands) {
    depth++;
    try {
      commands.run();
    } finally {
      depth--;
      evidence = null;
    }
  }

  Command command() {
    return new Command(
        "predict WHAT QUESTION",
        "Asks for a guess, which the next trace judges. WHAT is status, body, route, runs NAME, header NAME, count NAME or order A,B,C.",
        "predict runs audit Will audit run?",
        Question.HOW_TO_ANSWER::keySet,
        this::predict);
  }

  private void predict(String rest) {
    Question question = Question.parse(rest);
    List<String> routes =
        repl.registrations().stream()
            .filter(r -> r.role().equals("route"))
            .map(Registration::name)
            .toList();
    open.add(page != null ? new Guess(question, routes, null, depth) : ask(question, routes));
    evidence = null;
  }

  /** Again and again, until the answer can be read or there is none. Commands run in between. */
  private Guess ask(Question question, List<String> routes) {
    String how = Question.HOW_TO_ANSWER.get(question.kind());
    show(question);
    while (!interpreter.hasQuit()) {
      String typed = requireNonNullElse(prompter.ask("Your guess (" + how + "): "), "").strip();
      if (Answers.isNoGuess(typed)) {
        break;
      }
      String said = question.read(typed, routes);
      boolean isCommand = isCommand(typed, said, question, routes);
      if (said != null && !isCommand) {
        return new Guess(question, routes, said, depth);
      }
      if (isCommand) {
        interpreter.interject(typed, line -> {});
      }
      if (!isCommand || typed.equalsIgnoreCase("help")) {
        repl.out.say((isCommand ? "" : unreadable(typed)) + howToAnswer(question, routes));
      } else if (said != null && question.kind().equals("body") && !interpreter.hasQuit()) {
        repl.out.say(Ink.DIM, "That was a command. If it was your answer, put it in quotes.");
      }
      if (isCommand && !interpreter.hasQuit()) {
        show(question);
      }
    }
    return new Guess(question, routes, null, depth);
  }

  private void show(Question question) {
    List<String> lines =
        new ArrayList<>(repl.out.style().hang("Predict: ", Ink.YELLOW, question.text(), Ink.BOLD));
    if (question.kind().equals("order")) {
      List<String> options = question.options();
      String numbered =
          IntStream.range(0, options.size())
              .mapToObj(i -> "(" + (i + 1) + ") " + options.get(i))
              .collect(joining("  "));
      lines.addAll(repl.out.style().hang("", Ink.PLAIN, numbered, Ink.PLAIN));
    }
    repl.out.lines(lines); // Together, so that the pager keeps them on one screen.
  }

  /**
   * Many lines could be either: {@code n}, {@code why not}, or {@code history} where a handler has
   * that name. {@code said} is the line as an answer, if it can be read as one.
   */
  private boolean isCommand(
      String typed, @Nullable String said, Question question, List<String> routes) {
    Text.Split line = Text.firstWord(typed);
    if (said == null || typed.matches("(?i)q|quit|exit")) {
      return interpreter.knows(line.word());
    }
    boolean isOffered =
        switch (question.kind()) {
          case "route" -> routes.contains(typed);
          case "order" -> true; // Each of its words named one of the options.
          case "body" -> List.of(question.text().split("\\W+", -1)).contains(typed);
          default -> false;
        };
    boolean isRequest =
        RequestLine.isCurl(line.word())
            || (RequestLine.METHODS.contains(line.word().toUpperCase(Locale.ROOT))
                && line.rest().matches("(?s)['\"]?(/|https?:).*"));
    return !isOffered && (isRequest || interpreter.isName(line.word()));
  }

  private String unreadable(String typed) {
    List<String> words = Text.words(typed);
    String nearest = words.size() > 2 ? null : Spelling.nearest(words.get(0), interpreter.names());
    return "That is not a clear answer"
        + (nearest == null
            ? ", and not a command. "
            : ". Did you mean the command " + nearest + "? ");
  }

  private static String howToAnswer(Question question, List<String> routes) {
    return "Give "
        + Question.HOW_TO_ANSWER.get(question.kind())
        + (question.kind().equals("route")
            ? " (the routes are "
                + routes.stream().distinct().limit(12).collect(joining(", "))
                + ")"
            : "")
        + ". Enter alone shows the answer, and quit leaves.";
  }

  /** Judges the open guesses, if a request has finished since they were made. */
  void judge() {
    Trace trace = evidence;
    if (trace == null || open.isEmpty()) {
      return;
    }
    List<Guess> guesses = open.stream().filter(guess -> guess.depth == depth).toList();
    open.removeAll(guesses);
    for (Guess guess : guesses) {
      if (page == null && guesses.size() > 1) {
        repl.out.say(Ink.DIM, guess.question.text());
      }
      if (page != null) {
        page.accept(guess, trace);
      } else if (judge(guess, trace)) {
        right++;
      } else if (guess.said != null) {
        missed.add(new Missed(guess, trace));
      }
    }
  }

  private boolean judge(Guess guess, Trace trace) {
    boolean isRight = guess.question.isRight(guess.said, trace);
    List<String> verdict = guess.question.verdict(guess.said, trace);
    repl.out.say(isRight ? Ink.GREEN : Ink.YELLOW, verdict.get(0));
    verdict.stream().skip(1).forEach(repl.out::say);
    return isRight;
  }

  /**
   * From now on nothing is asked or said. Each question goes to the page once a trace has answered
   * it.
   */
  public void leaveTo(Consumer<Quiz> quizzes, UnaryOperator<Trace> shown) {
    page =
        (guess, trace) -> quizzes.accept(Quiz.of(guess.question, guess.routes, shown.apply(trace)));
  }

  /** Such as "2 of 3", counting first guesses alone; empty if none was made. */
  public String score() {
    return right + missed.size() == 0 ? "" : right + " of " + (right + missed.size());
  }

  /** Offers the questions that were answered wrongly once more. */
  public void offerTheMissed() {
    if (missed.isEmpty() || !wantsTheMissed()) {
      return;
    }
    for (Missed one : List.copyOf(missed)) {
      repl.out.say(
          Ink.DIM,
          "About " + one.trace.request().method() + " " + one.trace.request().target() + ":");
      repl.remember(one.trace); // So that why and tree are about this request.
      Guess again = ask(one.guess.question, one.guess.routes);
      if (interpreter.hasQuit()) {
        return;
      }
      judge(again, one.trace);
    }
  }

  private boolean wantsTheMissed() {
    String prompt =
        "Try the " + Phrases.count(missed.size(), "missed question") + " again? (yes or no): ";
    Question offer = new Question("runs", "", prompt);
    while (!interpreter.hasQuit()) {
      String typed = requireNonNullElse(prompter.ask(prompt), "").strip();
      String said = typed.isEmpty() ? "no" : Answers.yesOrNo(typed);
      if (isCommand(typed, said, offer, List.of())) {
        interpreter.interject(typed, line -> {});
      } else if (said == null) {
        repl.out.say(unreadable(typed) + "Give yes or no.");
      } else {
        return said.equals("yes");
      }
    }
    return false;
  }
}
