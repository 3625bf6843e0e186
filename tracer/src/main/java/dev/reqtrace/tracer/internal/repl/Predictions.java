package dev.reqtrace.tracer.internal.repl;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@code predict} command: asks a question now, and lets the next trace give the answer. */
final class Predictions {
  private static final Map<String, String> HOW_TO_ANSWER =
      Map.of(
          "status",
          "a number",
          "body",
          "the text",
          "route",
          "its name, or none",
          "runs",
          "yes or no",
          "header",
          "yes or no",
          "count",
          "a number",
          "order",
          "");

  private record Open(String kind, String subject, @Nullable String guess) {}

  private final Workbench bench;
  private final Prompter prompter;
  private final List<Open> open = new ArrayList<>();
  private @Nullable Trace evidence;

  Predictions(Workbench bench, Prompter prompter) {
    this.bench = bench;
    this.prompter = prompter;
    bench.observe(trace -> evidence = trace);
  }

  Command command() {
    return new Command(
        "predict WHAT QUESTION",
        "Asks for a guess, which the next trace judges. WHAT is status, body, route, runs NAME, header NAME, count NAME or order A,B,C.",
        "predict runs audit Will audit run?",
        HOW_TO_ANSWER::keySet,
        this::ask);
  }

  private void ask(String rest) {
    Text.Split kind = Text.firstWord(rest);
    if (!HOW_TO_ANSWER.containsKey(kind.word())) {
      throw new UserError(
          Spelling.unknown("prediction", kind.word(), new TreeSet<>(HOW_TO_ANSWER.keySet())));
    }
    boolean named = List.of("runs", "header", "count", "order").contains(kind.word());
    Text.Split subject = named ? Text.firstWord(kind.rest()) : new Text.Split("", kind.rest());
    if (subject.rest().isEmpty()) {
      throw new UserError("a prediction needs a question; see help predict");
    }
    bench.out.lines(bench.out.style().hang("Predict: ", Ink.YELLOW, subject.rest(), Ink.BOLD));
    String how = HOW_TO_ANSWER.get(kind.word());
    if (kind.word().equals("order")) {
      List<String> options = options(subject.word());
      bench.out.say(
          IntStream.range(0, options.size())
              .mapToObj(i -> "(" + (i + 1) + ") " + options.get(i))
              .collect(joining("  ")));
      how = "the numbers in order";
    }
    open.add(new Open(kind.word(), subject.word(), prompter.ask("Your guess (" + how + "): ")));
    evidence = null;
  }

  /** Sorted by name, so that the order they are listed in gives nothing away. */
  private static List<String> options(String names) {
    return Stream.of(names.split(",", -1)).sorted().toList();
  }

  /** Judges the open guesses, if a request has finished since they were made. */
  void judge() {
    Trace trace = evidence;
    if (trace == null || open.isEmpty()) {
      return;
    }
    List<Open> guesses = List.copyOf(open);
    open.clear();
    for (Open question : guesses) {
      String truth = truth(question, trace);
      String guess = requireNonNullElse(question.guess, "").strip();
      if (guess.isEmpty()) {
        bench.out.say(Ink.YELLOW, "The answer: " + truth);
      } else if (normal(spelledOut(question, guess)).equals(normal(truth))) {
        bench.out.say(Ink.GREEN, "✓ Right: " + truth);
      } else {
        bench.out.say(
            Ink.YELLOW, "✗ You said " + spelledOut(question, guess) + "; the trace says " + truth);
      }
    }
  }

  private static String truth(Open question, Trace trace) {
    return switch (question.kind) {
      case "status" -> Integer.toString(trace.status());
      case "body" -> trace.response().body().text().strip();
      case "runs" -> Expectations.ran(question.subject, trace) ? "yes" : "no";
      case "header" -> trace.response().header(question.subject).isEmpty() ? "no" : "yes";
      case "count" -> Long.toString(Expectations.runs(question.subject, trace));
      case "route" ->
          trace.spans().stream()
              .filter(span -> span.ran() && "route".equals(span.step().role()))
              .map(Span::name)
              .findFirst()
              .orElse("none");
      default -> {
        List<String> options = options(question.subject);
        options.forEach(
            name -> Expectations.runs(name, trace)); // Refuses a name that the app lacks.
        yield trace.spans().stream()
            .filter(Span::ran)
            .map(Span::name)
            .filter(options::contains)
            .distinct()
            .collect(joining(" "));
      }
    };
  }

  private static String spelledOut(Open question, String guess) {
    if ("yes or no".equals(HOW_TO_ANSWER.get(question.kind)) && guess.matches("(?i)[yn]")) {
      return guess.equalsIgnoreCase("y") ? "yes" : "no";
    }
    if (question.kind.equals("status") && guess.matches("[0-9]{3} .*")) {
      return guess.substring(0, 3);
    }
    if (!question.kind.equals("order") || !guess.matches("[1-9 ,]+")) {
      return guess;
    }
    List<String> options = options(question.subject);
    return guess
        .chars()
        .filter(Character::isDigit)
        .mapToObj(digit -> digit - '0' <= options.size() ? options.get(digit - '1') : "?")
        .collect(joining(" "));
  }

  private static String normal(String answer) {
    return answer.toLowerCase(Locale.ROOT).replaceAll("[\\s,\"'.\\[\\]]+", " ").strip();
  }
}
