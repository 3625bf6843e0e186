package dev.reqtrace.tracer.internal.export;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.internal.http.Http;
import dev.reqtrace.app.internal.report.Describe;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.trace.Change;
import dev.reqtrace.tracer.trace.Outcome;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** A Mermaid sequence diagram: the client, the framework, and the app's functions that it calls. */
final class Mermaid {
  /** Mermaid refuses to draw more than 50,000 characters. */
  private static final int MAX_LENGTH = 49_000;

  /** The longest run of rows that is recognised when it repeats. */
  private static final int MAX_PERIOD = 8;

  private final StringBuilder out = new StringBuilder();
  private final boolean folds;
  private final int mostChildren;
  private final int mostDepth;
  private int depth;

  private Mermaid(boolean folds, int mostChildren, int mostDepth) {
    this.folds = folds;
    this.mostChildren = mostChildren;
    this.mostDepth = mostDepth;
  }

  /** Whole if that fits. Else repeats are folded, and then ever more is left out until it does. */
  static String of(Trace trace) {
    String diagram = new Mermaid(false, Integer.MAX_VALUE, Integer.MAX_VALUE).draw(trace);
    for (int children = 1024; children >= 8 && diagram.length() > MAX_LENGTH; children /= 2) {
      diagram = new Mermaid(true, children, Integer.MAX_VALUE).draw(trace);
    }
    for (int depth = 32; diagram.length() > MAX_LENGTH; depth -= depth > 8 ? 4 : 1) {
      diagram = new Mermaid(true, 8, depth).draw(trace);
    }
    return diagram;
  }

  private String draw(Trace trace) {
    out.append("sequenceDiagram\n  participant C as Client\n");
    line("participant F as ", "Framework (" + trace.dialect() + ")");
    line("participant A as ", "App (" + trace.app() + ")");
    if (folds) {
      line(
          "Note over C,A: ",
          "Shortened to fit what Mermaid can draw. The JSON export has every step.");
    }
    line("C->>+F: ", trace.request().method() + " " + trace.request().target());
    inside(trace.root());
    line("F-->>-C: ", Http.statusLine(trace.status()));
    return out.toString();
  }

  /** Some spans in a row, and how often they come. */
  private record Run(List<Span> spans, int times) {}

  private void inside(Span parent) {
    List<Run> runs = runs(parent.children());
    int head = depth >= mostDepth ? 0 : runs.size() > mostChildren ? mostChildren / 2 : runs.size();
    int tail = head == runs.size() ? head : runs.size() - head;
    depth++;
    runs.subList(0, head).forEach(this::run);
    if (tail > head) {
      int count =
          runs.subList(head, tail).stream()
              .mapToInt(
                  run ->
                      run.times
                          * run.spans.stream()
                              .mapToInt(span -> span.withDescendants().size())
                              .sum())
              .sum();
      line("Note over F,A: ", "… " + Describe.count(count, "step") + " left out");
    }
    runs.subList(tail, runs.size()).forEach(this::run);
    depth--;
  }

  private List<Run> runs(List<Span> spans) {
    int[] shapes = folds ? spans.stream().mapToInt(Mermaid::shape).toArray() : new int[0];
    List<Run> runs = new ArrayList<>();
    for (int at = 0; at < spans.size(); ) {
      Run best = new Run(spans.subList(at, at + 1), 1);
      for (int period = 1; folds && period <= MAX_PERIOD && best.times == 1; period++) {
        int end = at + period;
        while (end < shapes.length && shapes[end] == shapes[end - period]) {
          end++;
        }
        best =
            end - at >= 3 * period
                ? new Run(spans.subList(at, at + period), (end - at) / period)
                : best;
      }
      runs.add(best);
      at += best.times * best.spans.size();
    }
    return runs;
  }

  /** Equal for spans that differ only in their numbers and their results. */
  private static int shape(Span span) {
    int shape = Objects.hash(span.kind(), span.outcome(), span.name().replaceAll("[0-9]+", "0"));
    for (Span child : span.children()) {
      shape = shape * 31 + shape(child);
    }
    return shape;
  }

  private void run(Run run) {
    if (run.times > 1) {
      line("loop ", run.times + " times, of which this is the first");
    }
    run.spans.forEach(this::span);
    out.append(run.times > 1 ? "  end\n" : "");
  }

  private void span(Span span) {
    if (out.length() > MAX_LENGTH) {
      return; // This attempt has failed.
    }
    String outcome = Phrases.outcome(span);
    String both = outcome.isEmpty() ? span.name() : span.name() + ": " + outcome;
    if (!span.ran()) {
      line("Note over F,A: ", "skipped " + both);
    } else if (span.kind() == Kind.CALL) {
      line("F->>+A: ", span.name());
      inside(span);
      changes(Phrases.notable(span));
      boolean threw = span.outcome() == Outcome.THREW;
      line(
          threw ? "A--x-F: " : "A-->>-F: ",
          !outcome.isEmpty() ? outcome : span.name() + (threw ? " threw" : " done"));
    } else {
      line(
          switch (span.kind()) {
            case STAGE -> "Note over F: ";
            case LOG -> "Note over A: log: ";
            case SPAN -> "A->>A: ";
            default -> "F->>F: ";
          },
          both);
      inside(span);
    }
  }

  private void changes(List<Change> changes) {
    int shown = Math.min(changes.size(), folds ? 8 : Integer.MAX_VALUE);
    changes
        .subList(0, shown)
        .forEach(change -> line("Note over A: ", Phrases.change(change, false)));
    if (shown < changes.size()) {
      line("Note over A: ", "… " + Describe.count(changes.size() - shown, "change") + " left out");
    }
  }

  /** Every character that could mean something to Mermaid or to HTML becomes an entity. */
  private void line(String syntax, String text) {
    out.append("  ").append(syntax);
    String shown =
        Style.PLAIN.fit(
            text.isBlank() ? "(empty)" : text.substring(0, Math.min(text.length(), 200)), 70);
    boolean keyword = shown.matches("(?i)\\s*:?(no)?wrap:.*");
    shown
        .codePoints()
        .forEach(
            c -> {
              boolean plain =
                  Character.isLetterOrDigit(c)
                      || " /._,=?()→…".indexOf(c) >= 0
                      || (c == ':' && !keyword);
              out.append(plain ? Character.toString(c) : "#" + c + ";");
            });
    out.append('\n');
  }
}
