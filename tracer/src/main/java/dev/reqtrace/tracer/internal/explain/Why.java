package dev.reqtrace.tracer.internal.explain;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.events.Address;
import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Registration;
import dev.reqtrace.app.internal.report.Notes;
import dev.reqtrace.app.internal.report.Slot;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.io.CheckFailed;
import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.words.Glossary;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.internal.words.Places;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Answers "why did this run?" and "why not?" from the facts in a trace, and from nothing else. */
public final class Why {
  private final Trace trace;
  private final Skips skips;
  private final Places places;
  private final List<Span> spans;
  private final Routing route;
  private final WhyNot whyNot;

  public Why(Trace trace) {
    this.trace = trace;
    spans = trace.spans();
    skips = new Skips(trace);
    places = new Places(trace);
    route = new Routing(trace, skips);
    whyNot = new WhyNot(trace, route, skips);
  }

  /** Every name that can be asked about. */
  public static Set<String> names(Trace trace) {
    Set<String> names = new LinkedHashSet<>();
    trace.registered().forEach(registration -> names.add(registration.name()));
    trace.spans().stream()
        .skip(1)
        .filter(s -> s.kind() != Kind.LOG)
        .forEach(span -> names.add(span.name()));
    return names;
  }

  /**
   * Whether a registration goes by this name, alone or with its blueprints as in admin.user. A
   * Python method also goes by its class alone, or without it.
   */
  public static boolean isCalled(Registration registration, String name) {
    boolean isMethod =
        registration.source().file().endsWith(".py")
            && (registration.name().startsWith(name + ".")
                || registration.name().endsWith("." + name));
    return isMethod
        || registration.name().equals(name)
        || (registration.address().blueprint() + "." + registration.name()).equals(name);
  }

  /** How often anything of this name ran. A name that the trace does not know is an error. */
  public static long runs(String name, Trace trace) {
    List<Registration> named = trace.registered().stream().filter(r -> isCalled(r, name)).toList();
    if (named.isEmpty() && !names(trace).contains(name)) {
      throw new CheckFailed(Spelling.unknown("name", name, names(trace)));
    }
    return trace.spans().stream()
        .filter(Span::ran)
        .filter(
            span ->
                named.isEmpty()
                    ? span.name().equals(name)
                    : named.stream().anyMatch(r -> is(span, r)))
        .count();
  }

  /** One paragraph for each thing of this name, or for a status. */
  public List<String> answer(String name) {
    if (name.matches("session|cookies?") && !names(trace).contains(name)) {
      return name.equals("session")
          ? new WhySession(trace).session()
          : new WhySession(trace).cookies();
    }
    if (trace.status() == 0
        && (names(trace).contains(name) || Glossary.lookUp(name) != null || name.equals("status"))
        && !isDecided(name)) {
      return List.of(name + " is not decided yet: the request is paused before that.");
    }
    List<String> answers =
        trace.registered().stream().filter(r -> isCalled(r, name)).map(this::about).toList();
    if (!answers.isEmpty()) {
      boolean isAboutTheStatus =
          trace.status() >= 300
              && trace.registered().stream()
                  .anyMatch(r -> isCalled(r, name) && r.role().matches("route|processor|mount"));
      return isAboutTheStatus
          ? Stream.concat(answers.stream(), Causes.of(trace).stream()).toList()
          : answers;
    }
    if (name.equals("status") || name.matches("[1-5][0-9][0-9]")) {
      return Stream.concat(
              Stream.of(new WhyStatus(trace, places).answer(name)), Causes.of(trace).stream())
          .toList();
    }
    answers =
        spans.stream()
            .filter(span -> span.name().equals(name))
            .limit(5)
            .map(this::about)
            .distinct()
            .toList();
    if (answers.isEmpty()) {
      throw new UserError(Spelling.unknown("name", name, names(trace)));
    }
    return answers;
  }

  /** In a paused request: whether the name has had its turn, lost it, or lost the match. */
  private boolean isDecided(String name) {
    Span next = spans.get(spans.size() - 1);
    return spans.subList(0, next.ran() ? spans.size() - 1 : spans.size()).stream()
        .anyMatch(
            span ->
                span.name().equals(name)
                    || span.candidates().stream().anyMatch(c -> c.name().equals(name) && !c.won()));
  }

  private String about(Span span) {
    if (!span.ran()) {
      return span.name() + " did not run: " + skips.cause(span) + ".";
    }
    String outcome = Phrases.outcome(span);
    return span.name()
        + " ran"
        + (outcome.isEmpty() ? "" : ": " + outcome)
        + ". "
        + Glossary.purpose(span);
  }

  private String about(Registration registration) {
    String who = places.named(registration.name(), registration.source());
    List<Span> own = spans.stream().filter(span -> is(span, registration)).toList();
    List<Span> runs = own.stream().filter(Span::ran).toList();
    boolean isRoute = registration.role().equals("route");
    if (!runs.isEmpty() && (!isRoute || route.chose(registration))) {
      String times = runs.size() > 1 ? " " + runs.size() + " times" : "";
      return who
          + " ran"
          + times
          + ": "
          + whyItRan(registration)
          + "."
          + whatItDid(runs.get(runs.size() - 1));
    }
    if (registration.role().equals("mount")
        && route.chose(registration)
        && route.entered(registration.address().intoSubApp(registration.name()))) {
      return who + " was entered: " + route.verdict(registration) + ".";
    }
    return who + " did not run: " + whyNot(registration) + ".";
  }

  String whyNot(Registration registration) {
    return whyNot.reason(
        registration, spans.stream().filter(span -> is(span, registration)).toList());
  }

  /** Whether the span is a run, or a lost turn, of what was registered. */
  public static boolean is(Span span, Registration registration) {
    return span.name().equals(registration.name())
        && registration.role().equals(span.step().role())
        && registration.source().equals(span.step().source());
  }

  private String whyItRan(Registration registration) {
    Address address = registration.address();
    return switch (registration.role()) {
      case "route" ->
          registration.detail()
              + " is "
              + route.verdict(registration)
              + (trace.request().method().equals("HEAD") && !registration.detail().contains("HEAD")
                  ? ", and a GET route answers HEAD too, without the body"
                  : "");
      case "error_handler", "not_found", "internal_error" ->
          requireNonNullElse(whyNot.handlerVerdict(registration), "it was chosen");
      case "signal" -> "it listens for " + registration.detail() + ", which was sent";
      case "decorator" -> "it wraps " + registration.detail() + ", the route that matched";
      case "context_processor" -> "a template was rendered";
      case "before_first_request" -> "it had not finished in any earlier request";
      default ->
          "it is registered as "
              + registration.role()
              + (address.equals(Address.TOP)
                  ? " for the whole app"
                  : " in " + address + ", which this request entered");
    };
  }

  static String whatItDid(Span run) {
    StringBuilder did = new StringBuilder();
    Notes notes = Facts.of(run);
    if (notes.has(Slot.INTERVENTION)) {
      did.append(" You changed it in the debugger: ")
          .append(notes.words(Slot.INTERVENTION))
          .append('.');
    }
    if (notes.error != null) {
      did.append(" It threw ").append(notes.error.briefly()).append('.');
    } else if (!run.attribute("result").isEmpty()) {
      did.append(" It returned ").append(Style.PLAIN.fit(run.attribute("result"), 60)).append('.');
    }
    if (!run.changes().isEmpty()) {
      did.append(
          run.changes().stream()
              .limit(8)
              .map(c -> Phrases.change(c, false))
              .collect(joining(", ", " It changed: ", ".")));
    }
    did.append(!notes.has(Slot.MISSING) ? "" : " It " + notes.words(Slot.MISSING) + ".");
    return did + (!notes.has(Slot.TRAP) ? "" : " Note: " + notes.words(Slot.TRAP) + ".");
  }
}
