package dev.reqtrace.tracer.internal.commands;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.tracer.internal.explain.Why;
import dev.reqtrace.tracer.internal.io.CheckFailed;
import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.internal.view.Tree;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.List;

/** The {@code expect} command: a claim about the last trace. */
final class Expectations {
  private static final List<String> KINDS =
      List.of("status", "body", "calls", "ran", "skipped", "header", "log", "says", "not");

  /** Whether a claim holds, and what was there. */
  private record Finding(boolean holds, String seen) {}

  private final ReplState repl;

  Expectations(ReplState repl) {
    this.repl = repl;
  }

  Command command() {
    return new Command(
        "expect CLAIM",
        "Checks the last trace: status N, body TEXT (contained), calls A B C (all, in order; ... for any), ran NAME, skipped NAME, header NAME [VALUE], log TEXT, says TEXT (anywhere in the tree). Put not in front for the opposite.",
        "expect status 200",
        () -> KINDS,
        this::expect);
  }

  private void expect(String claim) {
    boolean negated = Text.firstWord(claim).word().equals("not");
    Text.Split split = Text.firstWord(negated ? Text.firstWord(claim).rest() : claim);
    if (!KINDS.contains(split.word()) || split.word().equals("not")) {
      throw new UserError(
          Spelling.unknown("claim", split.word(), KINDS.subList(0, KINDS.size() - 1)));
    }
    if (split.rest().isEmpty() && !split.word().equals("calls")) {
      throw new UserError("expect " + split.word() + " needs something after it; see help expect");
    }
    Finding finding = check(split.word(), split.rest(), negated, repl.lastTrace());
    if (finding.holds == negated) {
      throw new CheckFailed(
          "expect failed: ",
          "expected " + claim + ", but got " + Style.PLAIN.fit(finding.seen, 400));
    }
  }

  private static Finding check(String kind, String wanted, boolean negated, Trace trace) {
    return switch (kind) {
      case "status" -> status(wanted, trace);
      case "body" ->
          new Finding(
              trace.response().body().text().contains(wanted),
              "body " + Phrases.quoted(trace.response().body().text()));
      case "calls" ->
          new Finding(
              fits(Text.words(wanted), trace.calls()), "calls " + String.join(" ", trace.calls()));
      case "ran", "skipped" ->
          new Finding(
              (Why.runs(wanted, trace) > 0) == kind.equals("ran"),
              new Why(trace).answer(wanted).get(0));
      case "header" -> header(Text.firstWord(wanted), trace);
      case "log" -> log(wanted, trace);
      default -> says(wanted, negated, trace);
    };
  }

  private static Finding status(String wanted, Trace trace) {
    if (!wanted.matches("[0-9]{3}")) {
      throw new UserError("a status is three digits, not '" + wanted + "'");
    }
    return new Finding(trace.status() == Integer.parseInt(wanted), "status " + trace.status());
  }

  private static boolean fits(List<String> pattern, List<String> calls) {
    boolean[] reachable =
        new boolean[calls.size() + 1]; // By how many calls the pattern so far can cover.
    reachable[0] = true;
    for (String word : pattern) {
      boolean[] next = new boolean[reachable.length];
      for (int i = 0; i < next.length; i++) {
        next[i] =
            word.equals("...")
                ? reachable[i] || (i > 0 && next[i - 1])
                : i > 0 && reachable[i - 1] && calls.get(i - 1).equals(word);
      }
      reachable = next;
    }
    return reachable[calls.size()];
  }

  private static Finding header(Text.Split wanted, Trace trace) {
    List<String> values = trace.response().header(wanted.word());
    // What follows a semicolon, such as a charset, need not be spelled out.
    boolean holds =
        values.stream()
            .anyMatch(
                value -> wanted.rest().isEmpty() || (value + ";").startsWith(wanted.rest() + ";"));
    return new Finding(
        holds,
        values.isEmpty()
            ? "no header " + wanted.word()
            : "header " + wanted.word() + " " + String.join(", ", values));
  }

  private static Finding log(String wanted, Trace trace) {
    List<String> logs =
        trace.spans().stream().filter(span -> span.kind() == Kind.LOG).map(Span::name).toList();
    return new Finding(
        logs.stream().anyMatch(line -> line.contains(wanted)),
        logs.isEmpty() ? "no log" : "log " + String.join(" | ", logs));
  }

  /** An aside may hold any word, so it cannot make a claim that a word is absent fail. */
  private static Finding says(String wanted, boolean negated, Trace trace) {
    boolean holds =
        new Tree(
                new Style(2000, Integer.MAX_VALUE, false, false),
                negated ? Tree.Extent.WITHOUT_ASIDES : Tree.Extent.FULL)
            .lines(trace).stream().anyMatch(line -> line.contains(wanted));
    return new Finding(holds, holds ? "those words in the tree" : "no such words in the tree");
  }
}
