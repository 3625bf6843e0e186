package dev.reqtrace.tracer.internal.view;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.events.Address;
import dev.reqtrace.app.events.Candidate;
import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Registration;
import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.trace.Outcome;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** Answers "why did this run?" and "why not?" from the facts in a trace, and from nothing else. */
public final class Why {
  private final Trace trace;
  private final List<Span> spans;
  private final Routing route;

  public Why(Trace trace) {
    this.trace = trace;
    spans = trace.spans();
    route = new Routing(trace);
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

  /** Whether a registration goes by this name, alone or with its blueprints as in admin.user. */
  public static boolean isCalled(Registration registration, String name) {
    return registration.name().equals(name)
        || (registration.address().blueprint() + "." + registration.name()).equals(name);
  }

  /** One paragraph for each thing of this name, or for a status. */
  public List<String> answer(String name) {
    if (trace.status() == 0
        && (names(trace).contains(name) || Glossary.lookUp(name) != null || name.equals("status"))
        && !isDecided(name)) {
      return List.of(name + " is not decided yet: the request is paused before that.");
    }
    List<String> answers =
        trace.registered().stream().filter(r -> isCalled(r, name)).map(this::about).toList();
    if (!answers.isEmpty()) {
      return answers;
    }
    if (name.equals("status") || name.matches("[1-5][0-9][0-9]")) {
      return List.of(new WhyStatus(trace).answer(name));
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
      return span.name() + " did not run: " + cause(trace, span) + ".";
    }
    String outcome = Words.outcome(span);
    return span.name()
        + " ran"
        + (outcome.isEmpty() ? "" : ": " + outcome)
        + ". "
        + Glossary.purpose(span);
  }

  private String about(Registration registration) {
    String who = Words.withPlace(registration.name(), registration.source());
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
    return who + " did not run: " + whyNot(registration, own) + ".";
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
      case "route" -> registration.detail() + " is " + route.verdict(registration);
      case "error_handler", "not_found", "internal_error" ->
          requireNonNullElse(handlerVerdict(registration), "it was chosen");
      case "signal" -> "it listens for " + registration.detail() + ", which was sent";
      case "decorator" -> "it wraps " + registration.detail() + ", the route that matched";
      case "context_processor" -> "a template was rendered";
      case "before_first_request" -> "no request had got past it yet";
      default ->
          "it is registered as "
              + registration.role()
              + (address.equals(Address.TOP)
                  ? " for the whole app"
                  : " in " + address + ", which this request entered");
    };
  }

  private static String whatItDid(Span run) {
    StringBuilder did = new StringBuilder();
    if (!run.attribute("intervention").isEmpty()) {
      did.append(" You stepped in: ").append(run.attribute("intervention")).append('.');
    }
    if (!run.attribute("error").isEmpty()) {
      did.append(" It threw ").append(Words.error(run)).append('.');
    } else if (!run.attribute("result").isEmpty()) {
      did.append(" It returned ").append(Style.PLAIN.fit(run.attribute("result"), 60)).append('.');
    }
    if (!run.changes().isEmpty()) {
      did.append(
          run.changes().stream()
              .limit(8)
              .map(c -> Words.change(c, false))
              .collect(joining(", ", " It changed: ", ".")));
    }
    return did + (run.attribute("trap").isEmpty() ? "" : " Note: " + run.attribute("trap") + ".");
  }

  private String whyNot(Registration registration, List<Span> own) {
    String role = registration.role();
    if (!registration.enabled()) {
      return "it is disabled";
    }
    if (!own.isEmpty()
        && !own.get(0).ran()
        && (!role.equals("route") || route.chose(registration))) {
      return cause(trace, own.get(0));
    }
    if (skipped("cleanup") != null) {
      return "the request never reached the app: " + skipped("cleanup");
    }
    if (role.equals("route") || role.equals("mount")) {
      return route.chose(registration)
          ? "its pattern won, but " + whyNotDelegated()
          : route.whyNotChosen(registration);
    }
    if (role.equals("decorator")) {
      return whyNotDecorated(registration);
    }
    if (!route.entered(registration.address())) {
      return route.whyNotEntered(registration.address());
    }
    return switch (role) {
      case "error_handler", "not_found", "internal_error" -> whyNotHandled(registration);
      case "signal" ->
          "it listens for "
              + registration.detail()
              + ", which was not sent"
              + whySilent(registration);
      case "context_processor" ->
          spans.stream().anyMatch(s -> s.name().equals("render") && s.kind() == Kind.STEP)
              ? firstFailure()
              : "no template was rendered";
      case "middleware" ->
          registration.address().equals(Address.TOP)
              ? firstFailure()
              : "middleware wraps only an app that the server or a dispatcher calls, not a mounted one";
      case "after_request" ->
          requireNonNullElse(
              skipped("make_response"), "no response was ready for it: " + lastFailure());
      case "teardown_appcontext" ->
          "the request ran inside an app context that was already there, and is not over";
      case "before_first_request" ->
          requireNonNullElse(stoppedEarly(), "it has already run, for an earlier request");
      default -> requireNonNullElse(stoppedEarly(), firstFailure());
    };
  }

  private String whyNotDecorated(Registration decorator) {
    return trace.registered().stream()
        .filter(
            r ->
                r.role().equals("route")
                    && r.name().equals(decorator.detail())
                    && r.address().equals(decorator.address()))
        .findFirst()
        .map(r -> "it wraps " + r.name() + ", which did not run: " + whyNot(r, List.of()))
        .orElse("its route did not run");
  }

  private String whyNotDelegated() {
    String stopped = skipped("delegate");
    if (stopped != null) {
      return stopped;
    }
    String miss = route.miss();
    return miss.isEmpty()
        ? "the framework answered OPTIONS itself"
        : "there was nothing to call: " + miss;
  }

  private String whyNotHandled(Registration handler) {
    String verdict = handlerVerdict(handler);
    if (verdict != null) {
      return verdict;
    }
    if (spans.stream().noneMatch(span -> span.outcome() == Outcome.THREW)) {
      return "it is for "
          + handler.detail()
          + ", and nothing was thrown (a returned status is not an error)";
    }
    return "it is for "
        + handler.detail()
        + ", and handlers were not asked: "
        + lastFailure()
        + ", and that is never offered to them";
  }

  /** The reason from the search in which the handler came nearest to winning. */
  private @Nullable String handlerVerdict(Registration handler) {
    Candidate best = null;
    for (Span span : spans) {
      for (Candidate candidate :
          span.kind() == Kind.STAGE ? List.<Candidate>of() : span.candidates()) {
        boolean same =
            candidate.name().equals(handler.name()) && candidate.source().equals(handler.source());
        if (same && (best == null || candidate.won() || (candidate.near() && !best.near()))) {
          best = candidate;
        }
      }
    }
    if (best == null) {
      return null;
    }
    boolean ran = spans.stream().anyMatch(span -> is(span, handler));
    if (best.won() && !ran) {
      return "the error brought a text of its own";
    }
    boolean late =
        trace.dialect().equals("flask")
            && spans.stream().noneMatch(s -> s.name().equals("handle error"))
            && !best.won();
    return best.reason()
        + (late ? " (" + firstFailure() + ", too late for any handler but that of 500)" : "");
  }

  private String whySilent(Registration receiver) {
    return switch (receiver.detail()) {
      case "got_request_exception" ->
          trace.dialect().equals("flask")
              ? ": no exception went unhandled"
              : ": only Flask's error path sends it";
      case "message_flashed" -> ": nothing was flashed";
      case "before_render_template", "template_rendered" -> ": no template was rendered";
      case "appcontext_pushed" -> ": the context was pushed before this app was entered";
      default -> ": " + requireNonNullElse(stoppedEarly(), lastFailure());
    };
  }

  /** Why the request never got as far as matching, or null if it did. */
  private @Nullable String stoppedEarly() {
    return skipped("match");
  }

  private @Nullable String skipped(String stage) {
    return skipped(trace, stage);
  }

  static @Nullable String skipped(Trace trace, String stage) {
    return trace.spans().stream()
        .filter(span -> span.kind() == Kind.STAGE && span.name().equals(stage) && !span.ran())
        .findFirst()
        .map(span -> cause(trace, span))
        .orElse(null);
  }

  private String firstFailure() {
    return failures().stream().findFirst().orElse("the request ended before its turn");
  }

  private String lastFailure() {
    return failures().stream().reduce((a, b) -> b).orElse("the request ended before its turn");
  }

  private List<String> failures() {
    return spans.stream()
        .filter(span -> !span.attribute("error").isEmpty())
        .map(WhyStatus::threw)
        .toList();
  }

  /** Why a span was skipped, with the place of the function to blame and what it answered. */
  public static String cause(Trace trace, Span skipped) {
    String reason = requireNonNullElse(skipped.reason(), "it was skipped");
    String name = skipped.attribute("cause");
    Span culprit = null;
    for (Span span : name.isEmpty() ? List.<Span>of() : trace.spans()) {
      if (span.name().equals(name) && span.ran() && span.startNanos() <= skipped.startNanos()) {
        culprit = span;
      }
    }
    if (culprit == null || !reason.startsWith(name)) {
      return reason;
    }
    String what =
        culprit.attribute("error").isEmpty() ? culprit.attribute("result") : Words.error(culprit);
    String brief = what.matches("[0-9]{3}\\b.*") ? what.substring(0, 3) : Style.PLAIN.fit(what, 40);
    String rest = reason.substring(name.length());
    String filled =
        brief.isEmpty()
            ? rest
            : rest.replaceFirst("^ (answered|threw)", "$0 " + Matcher.quoteReplacement(brief));
    return Words.withPlace(name, culprit.step().source()) + filled;
  }
}
