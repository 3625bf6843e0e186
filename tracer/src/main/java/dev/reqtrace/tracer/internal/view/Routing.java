package dev.reqtrace.tracer.internal.view;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.events.Candidate;
import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Registration;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The way a request took through routes, blueprints and sub-apps, read back from its trace. */
final class Routing {
  /** One match stage, and the prefix of the app that it belongs to. */
  private record Match(String app, Span span) {}

  private final Trace trace;
  private final List<Match> matches = new ArrayList<>();
  private final Set<String> entered = new HashSet<>();
  private String dispatched = "";

  Routing(Trace trace) {
    this.trace = trace;
    String app = "";
    String chosenMount = "";
    for (Span span : trace.spans()) {
      if (!span.attribute("dispatched").isEmpty()) {
        app += span.attribute("dispatched");
        dispatched = app;
      } else if (isStage(span, "load")) {
        entered.add(app);
      } else if (isStage(span, "processors")) {
        app += chosenMount;
        chosenMount = "";
        entered.add(app);
      } else if (isStage(span, "match")) {
        matches.add(new Match(app, span));
        chosenMount = span.attribute("mount");
        for (String scope = span.attribute("scope");
            !scope.isEmpty();
            scope = scope.substring(0, Math.max(0, scope.lastIndexOf('.')))) {
          entered.add(app.isEmpty() ? scope : app + "." + scope);
        }
      }
    }
  }

  private static boolean isStage(Span span, String name) {
    return span.kind() == Kind.STAGE && span.ran() && span.name().equals(name);
  }

  boolean entered(String scope) {
    return entered.contains(scope);
  }

  boolean chose(Registration route) {
    return candidate(route).map(Candidate::won).orElse(false);
  }

  String verdict(Registration route) {
    return candidate(route).map(Candidate::reason).orElse("the route that matched");
  }

  /** Why the last match found nothing to call; empty if it did. */
  String miss() {
    return matches.isEmpty() ? "" : matches.get(matches.size() - 1).span.attribute("miss");
  }

  String whyNotChosen(Registration route) {
    Optional<Candidate> candidate = candidate(route);
    if (candidate.isPresent()) {
      return candidate.get().label() + " lost: " + candidate.get().reason();
    }
    String app = appOf(route.scope());
    if (!entered(app)) {
      return whyNotEntered(app);
    }
    String stopped = Why.skipped(trace, "match");
    return stopped != null
        ? "nothing was matched: " + stopped
        : "it is past the routes that a trace explains one by one, and " + outcome();
  }

  String whyNotEntered(String scope) {
    if (scope.isEmpty()) {
      return "the dispatcher sent the request to the app at " + dispatched;
    }
    String app = appOf(scope);
    if (entered(app)) {
      return "it belongs to the blueprint " + scope + ", and " + outcome();
    }
    String why =
        trace.registered().stream()
            .filter(
                r ->
                    r.role().equals("mount")
                        && app.equals(r.scope() + r.name())
                        && r.scope().length() < app.length())
            .findFirst()
            .map(
                mount ->
                    chose(mount)
                        ? requireNonNullElse(Why.skipped(trace, "delegate"), "its turn never came")
                        : whyNotChosen(mount))
            .orElse("the dispatcher did not choose it");
    return (app.isEmpty()
        ? whyNotEntered("")
        : "it belongs to the app at " + app + ", which was not entered: " + why);
  }

  private String outcome() {
    if (matches.isEmpty()) {
      return "nothing was matched: "
          + requireNonNullElse(Why.skipped(trace, "match"), "the request ended early");
    }
    return miss().isEmpty()
        ? "the request matched " + matches.get(matches.size() - 1).span.attribute("summary")
        : "the request matched no route (" + miss() + "), so it is in no blueprint";
  }

  /** The prefix of the app that a scope lies in: the scope less its blueprints. */
  private String appOf(String scope) {
    if (!scope.startsWith("/")) {
      return "";
    }
    return trace.dialect().equals("flask") && scope.contains(".")
        ? scope.substring(0, scope.indexOf('.'))
        : scope;
  }

  private Optional<Candidate> candidate(Registration route) {
    String pattern = route.detail().substring(route.detail().indexOf(' ') + 1);
    return matches.stream()
        .filter(match -> match.app.equals(appOf(route.scope())))
        .flatMap(match -> match.span.candidates().stream())
        .filter(
            c ->
                c.name().equals(route.name())
                    && c.source().equals(route.source())
                    && c.label().equals(pattern))
        .findFirst();
  }
}
