package dev.reqtrace.tracer.internal.explain;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.events.Address;
import dev.reqtrace.app.events.Candidate;
import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Registration;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.words.Places;
import dev.reqtrace.tracer.trace.Outcome;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the reason that a registered function did not run. */
final class WhyNot {
  private final Trace trace;
  private final Skips skips;
  private final List<Span> spans;
  private final Routing route;

  WhyNot(Trace trace, Routing route, Skips skips) {
    this.skips = skips;
    this.trace = trace;
    this.route = route;
    spans = trace.spans();
  }

  /** {@code own} are the function's own spans, if it was at least reported as skipped. */
  String reason(Registration registration, List<Span> own) {
    String role = registration.role();
    if (!registration.enabled()) {
      return "it is disabled";
    }
    if (!own.isEmpty()
        && !own.get(0).ran()
        && (!role.equals("route") || route.chose(registration))) {
      return skips.cause(own.get(0));
    }
    if (skips.ofStage("cleanup") != null) {
      return "the request never reached the app: " + skips.ofStage("cleanup");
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
              skips.ofStage("make_response"), "no response was ready for it: " + lastFailure());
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
        .map(r -> "it wraps " + r.name() + ", which did not run: " + reason(r, List.of()))
        .orElse("its route did not run");
  }

  private String whyNotDelegated() {
    String stopped = skips.ofStage("delegate");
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
        + ", and that never goes to a handler";
  }

  /** The reason from the search in which the handler came nearest to winning. */
  @Nullable String handlerVerdict(Registration handler) {
    Candidate best = null;
    for (Span span : spans) {
      for (Candidate candidate :
          span.kind() == Kind.STAGE ? List.<Candidate>of() : Facts.candidates(span)) {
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
    boolean ran = spans.stream().anyMatch(span -> Why.is(span, handler));
    if (best.won() && !ran) {
      return "the error has its own text";
    }
    boolean late =
        trace.dialect().equals("flask")
            && spans.stream().noneMatch(s -> s.name().equals("handle error"))
            && !best.won();
    return best.reason()
        + (late ? " (" + firstFailure() + ", when only a handler for 500 can still run)" : "");
  }

  private String whySilent(Registration receiver) {
    return switch (receiver.detail()) {
      case "got_request_exception" -> ": no exception went unhandled";
      case "message_flashed" -> ": nothing was flashed";
      case "before_render_template", "template_rendered" -> ": no template was rendered";
      case "appcontext_pushed" -> ": the context was pushed before this app was entered";
      default -> ": " + requireNonNullElse(stoppedEarly(), lastFailure());
    };
  }

  /** Why the request never got as far as matching, or null if it did. */
  private @Nullable String stoppedEarly() {
    return skips.ofStage("match");
  }

  private String firstFailure() {
    return failures().stream().findFirst().orElse("the request ended before this step");
  }

  private String lastFailure() {
    return failures().stream().reduce((a, b) -> b).orElse("the request ended before this step");
  }

  private List<String> failures() {
    return spans.stream()
        .filter(span -> Facts.error(span) != null)
        .map(span -> WhyStatus.threw(span, new Places(trace)))
        .toList();
  }
}
