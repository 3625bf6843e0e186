package dev.reqtrace.tracer.internal.export;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.internal.Http;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.view.Words;
import dev.reqtrace.tracer.trace.Outcome;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;

/** A Mermaid sequence diagram: the client, the framework, and the app's functions that it calls. */
final class Mermaid {
  private final StringBuilder out = new StringBuilder();

  static String of(Trace trace) {
    Mermaid diagram = new Mermaid();
    diagram.out.append("sequenceDiagram\n  participant C as Client\n");
    diagram.line("participant F as ", "Framework (" + trace.dialect() + ")");
    diagram.line("participant A as ", "App (" + trace.app() + ")");
    diagram.line("C->>+F: ", trace.request().method() + " " + trace.request().target());
    trace.root().children().forEach(diagram::span);
    diagram.line("F-->>-C: ", Http.statusLine(trace.status()));
    return diagram.out.toString();
  }

  private void span(Span span) {
    String outcome = Words.outcome(span);
    String both = outcome.isEmpty() ? span.name() : span.name() + ": " + outcome;
    if (!span.ran()) {
      line("Note over F,A: ", "skipped " + both);
    } else if (span.kind() == Kind.CALL) {
      line("F->>+A: ", span.name());
      span.children().forEach(this::span);
      Words.notable(span).forEach(change -> line("Note over A: ", Words.change(change, false)));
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
      span.children().forEach(this::span);
    }
  }

  /** Every character that could mean something to Mermaid or to HTML becomes an entity. */
  private void line(String syntax, String text) {
    out.append("  ").append(syntax);
    String shown = Style.PLAIN.fit(text.isBlank() ? "(empty)" : text, 70);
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
