package dev.reqtrace.tracer.internal.quiz;

import static java.util.stream.Collectors.joining;

import dev.reqtrace.tracer.internal.explain.Why;
import dev.reqtrace.tracer.internal.facts.Spans;
import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.internal.words.Glossary;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Something to predict, and how a trace answers it.
 *
 * @param subject the name or names that it is about, for the kinds that have one
 */
public record Question(String kind, String subject, String text) {
  public static final Map<String, String> HOW_TO_ANSWER =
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
          "the numbers in order");

  public static Question parse(String line) {
    Text.Split kind = Text.firstWord(line);
    if (!HOW_TO_ANSWER.containsKey(kind.word())) {
      throw new UserError(
          Spelling.unknown("prediction", kind.word(), new TreeSet<>(HOW_TO_ANSWER.keySet())));
    }
    boolean named = List.of("runs", "header", "count", "order").contains(kind.word());
    Text.Split subject = named ? Text.firstWord(kind.rest()) : new Text.Split("", kind.rest());
    if (subject.rest().isEmpty()) {
      throw new UserError("a prediction needs a question; see help predict");
    }
    return new Question(kind.word(), subject.word(), subject.rest());
  }

  /** Sorted by name, so that the order they are listed in gives nothing away. */
  public List<String> options() {
    return Stream.of(subject.split(",", -1)).sorted().toList();
  }

  /** The guess in the same form as the right answer, or null if it cannot be read. */
  public @Nullable String read(String guess, List<String> routes) {
    String said = reading(routes).apply(guess.strip());
    return said.isEmpty() ? null : said;
  }

  Rewriting reading(List<String> routes) {
    return switch (kind) {
      case "status" -> Answers.status(text);
      case "runs", "header" -> Answers.yesOrNoAbout(subject);
      case "count" -> Answers.count(subject);
      case "route" -> Answers.route(routes);
      case "order" -> Answers.order(options());
      default -> Answers.body(text);
    };
  }

  /** Only a body has more than one form once it is read. */
  Rewriting matching(String truth) {
    return kind.equals("body") ? Answers.sameAs(truth, text) : new Rewriting(List.of(), List.of());
  }

  String truth(Trace trace) {
    return switch (kind) {
      case "status" -> Integer.toString(trace.status());
      case "body" -> {
        String body = trace.response().body().text().strip();
        yield body.isEmpty() ? Answers.EMPTY_BODY : body;
      }
      case "runs" -> Why.runs(subject, trace) > 0 ? "yes" : "no";
      case "header" -> trace.response().header(subject).isEmpty() ? "no" : "yes";
      case "count" -> Long.toString(Why.runs(subject, trace));
      case "route" ->
          trace.spans().stream()
              .filter(span -> span.ran() && Spans.isRoute(span))
              .map(Span::name)
              .findFirst()
              .orElse("none");
      default -> {
        options().forEach(name -> Why.runs(name, trace)); // Refuses a name that the app lacks.
        yield trace.spans().stream()
            .filter(Span::ran)
            .map(Span::name)
            .filter(options()::contains)
            .distinct()
            .collect(joining(" "));
      }
    };
  }

  /** What to tell the learner about a guess. The guess is null if none was made. */
  public List<String> verdict(@Nullable String guess, Trace trace) {
    String truth = truth(trace);
    return guess == null
        ? List.of("The answer: " + truth)
        : isRight(guess, trace) ? List.of("✓ Right: " + truth) : rebuke(guess, trace);
  }

  public boolean isRight(@Nullable String guess, Trace trace) {
    String truth = truth(trace);
    return guess != null && matching(truth).apply(guess).equals(truth);
  }

  List<String> rebuke(String guess, Trace trace) {
    List<String> lines = new ArrayList<>();
    lines.add("✗ You said " + guess + "; the trace says " + truth(trace));
    lines.addAll(kind.equals("order") ? rulesOfOrder(trace) : List.of(reason(guess, trace)));
    return lines;
  }

  /** What each kind of function is for, and when it runs. Each kind is told once. */
  private List<String> rulesOfOrder(Trace trace) {
    Map<String, Set<String>> names = new LinkedHashMap<>();
    for (Span span : trace.spans()) {
      Glossary.Entry entry = Glossary.lookUp(Glossary.termFor(span));
      if (entry != null && span.ran() && options().contains(span.name())) {
        names.computeIfAbsent(entry.meaning(), unused -> new LinkedHashSet<>()).add(span.name());
      }
    }
    return names.entrySet().stream()
        .map(one -> String.join(", ", one.getValue()) + ": " + one.getKey())
        .toList();
  }

  /** Why the guess is wrong. */
  private String reason(String guess, Trace trace) {
    Why why = new Why(trace);
    return switch (kind) {
      case "runs", "count" -> why.answer(subject).get(0);
      case "route" ->
          why.answer(
                  Stream.of(guess, truth(trace))
                      .filter(Why.names(trace)::contains)
                      .findFirst()
                      .orElse("status"))
              .get(0);
      case "header" ->
          trace.spans().stream()
              .filter(
                  span ->
                      span.changes().stream()
                          .anyMatch(change -> change.key().equalsIgnoreCase("header." + subject)))
              .reduce((outer, inner) -> inner)
              .map(
                  span ->
                      span.name()
                          + (truth(trace).equals("yes")
                              ? " set " + subject + "."
                              : " changed " + subject + ", but it was not sent."))
              .orElse(
                  truth(trace).equals("yes")
                      ? "It was added as the response was sent."
                      : "Nothing that ran set " + subject + ".");
      default -> why.answer("status").get(0);
    };
  }
}
