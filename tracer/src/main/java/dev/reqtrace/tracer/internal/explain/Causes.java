package dev.reqtrace.tracer.internal.explain;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.events.Candidate;
import dev.reqtrace.app.internal.report.Code;
import dev.reqtrace.app.internal.report.Skip;
import dev.reqtrace.app.internal.report.Slot;
import dev.reqtrace.app.internal.report.Verdict;
import dev.reqtrace.tracer.internal.facts.Crash;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.RequestState;
import dev.reqtrace.tracer.internal.facts.Spans;
import dev.reqtrace.tracer.internal.facts.Timeline;
import dev.reqtrace.tracer.trace.Outcome;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Well-known reasons behind a status, which no single row of the trace shows. */
final class Causes {
  private final Trace trace;
  private final List<Span> spans;
  private final String path;
  private final String location;
  private final List<String> found = new ArrayList<>();

  private Causes(Trace trace) {
    this.trace = trace;
    spans = trace.spans();
    path = path(trace);
    location = location(trace);
  }

  static String path(Trace trace) {
    return trace.request().target().split("\\?", 2)[0];
  }

  /** The path that the response redirects to, or nothing. */
  static String location(Trace trace) {
    return trace.response().header("Location").stream()
        .findFirst()
        .orElse("")
        .replaceFirst("^https?://[^/]*", "")
        .split("[?#]", 2)[0];
  }

  static List<String> of(Trace trace) {
    Causes causes = new Causes(trace);
    causes.ofTheRequest();
    causes.ofTheMatch();
    causes.ofARedirect();
    causes.ofAStream();
    causes.ofAnError();
    return causes.found;
  }

  private void note(boolean applies, String cause) {
    if (applies) {
      found.add(cause);
    }
  }

  private void ofTheRequest() {
    String method = trace.request().method();
    boolean isPreflight =
        method.equals("OPTIONS")
            && !RequestState.header(trace, "Access-Control-Request-Method").isEmpty();
    if (isPreflight && trace.status() >= 300) {
      String culprit =
          spans.stream()
              .flatMap(span -> Facts.of(span).in(Slot.SKIP).stream())
              .map(Skip::cause)
              .filter(Objects::nonNull)
              .findFirst()
              .orElse("");
      found.add(
          "This is a CORS preflight: the browser asks for permission first, without cookies or credentials, and needs a 2xx. "
              + (culprit.isEmpty()
                  ? "The route must answer OPTIONS."
                  : culprit + " refused it; allow OPTIONS requests there."));
    } else {
      note(
          (isPreflight || !RequestState.header(trace, "Origin").isEmpty())
              && trace.response().header("Access-Control-Allow-Origin").isEmpty()
              && RequestState.header(trace, "Origin").stream()
                  .noneMatch(
                      origin ->
                          RequestState.header(trace, "Host")
                              .contains(origin.replaceFirst(".*//", ""))),
          "The request came from a page of another origin, and the response has no Access-Control-Allow-Origin, so the browser hides it from that page.");
    }
    spans.forEach(
        span ->
            Facts.of(span)
                .find(Code.NOT_MODIFIED)
                .ifPresent(fact -> found.add("This is not an error: " + fact.words() + ".")));
    boolean hasOwnHead =
        trace.registered().stream()
            .anyMatch(
                r ->
                    r.detail().matches("\\S*HEAD\\S* .*")
                        && spans.stream().anyMatch(span -> Why.is(span, r)));
    note(
        method.equals("HEAD")
            && !hasOwnHead
            && spans.stream().anyMatch(span -> span.ran() && Spans.isRoute(span)),
        "A GET route answers HEAD too: its function runs in full, and the body is left out when the response is sent.");
    spans.stream()
        .map(span -> Facts.words(span, Slot.MISSING))
        .filter(words -> !words.isEmpty() && trace.status() >= 400)
        .distinct()
        .limit(3)
        .forEach(words -> found.add("The app " + words + "."));
  }

  private void ofTheMatch() {
    note(
        path.matches("(?i).*%2f.*") && trace.status() == 404,
        "%2F becomes a slash before the routes are tried, and a plain variable cannot contain a slash."
            + (trace.dialect().equals("flask") ? " Use <path:name>." : ""));
    note(
        trace.request().target().matches(".*\\?.*\\+.*") && trace.status() >= 400,
        "A + in a query means a space. For a real plus sign, the link needs %2B.");
    note(
        path.contains("//") && trace.status() == 404,
        "The path has a doubled slash, which is not the same as a single slash.");
    for (Span match : spans) {
      if (!match.attribute("mount").isEmpty()) {
        String prefix =
            match.candidates().stream()
                .filter(Candidate::won)
                .map(Candidate::label)
                .findFirst()
                .orElse("");
        IntStream.range(0, match.candidates().size())
            .filter(i -> Facts.of(match).verdicts.get(i).is(Verdict.LISTED_LATER))
            .mapToObj(match.candidates()::get)
            .filter(one -> trace.status() >= 400 || one.label().startsWith(prefix))
            .limit(1)
            .forEach(
                one ->
                    found.add(
                        "The sub-app at "
                            + prefix
                            + " takes every path that starts with those letters, even in the middle of a word, so "
                            + one.label()
                            + " is never reached. List "
                            + one.label()
                            + " before it."));
      }
    }
    note(
        trace.status() == 405
            && trace.request().method().equals("GET")
            && String.join(",", trace.response().header("Allow")).contains("POST"),
        "A link, the address bar, a redirect, and a form without method=\"post\" all send GET.");
    note(
        trace.status() == 405
            && trace.request().method().equals("POST")
            && trace.dialect().equals("flask"),
        "A route answers only GET unless its methods are listed.");
  }

  private void ofARedirect() {
    if (location.isEmpty() || trace.status() / 100 != 3) {
      return;
    }
    String home =
        spans.stream()
            .flatMap(span -> span.changes().stream())
            .filter(c -> c.key().equals("request.homepath"))
            .map(c -> requireNonNullElse(c.after(), ""))
            .filter(prefix -> !prefix.isEmpty() && location.startsWith(prefix))
            .max(Comparator.comparingInt(String::length))
            .orElse("");
    note(
        !home.isEmpty() && trace.dialect().equals("webpy"),
        "The redirect was made inside the sub-app at "
            + home
            + ", so web.py put that prefix before it: it leads to "
            + location
            + ". To leave the sub-app, give a whole URL, or absolute=True in Python.");
    note(
        trace.dialect().equals("webpy")
            && spans.stream().noneMatch(span -> span.outcome() == Outcome.THREW)
            && Facts.isReal(trace),
        "The redirect was made but not raised, so the code after it ran too. Write raise web.seeother(…).");
    note(
        location.equals(path) && trace.request().method().equals("GET"),
        "It redirects to its own path, so a browser will repeat the request in a loop unless something has changed.");
  }

  private void ofAStream() {
    note(
        Facts.isReal(trace)
            && trace.dialect().equals("flask")
            && trace.root().children().stream()
                .filter(stage -> stage.name().equals("send"))
                .flatMap(send -> send.withDescendants().stream())
                .filter(span -> span.name().equals("next chunk") || Spans.isOwnFunction(span))
                .flatMap(span -> span.changes().stream())
                .anyMatch(change -> change.key().startsWith("session.")),
        "The session changed while the body was streamed. Its cookie was already sent, so the change is lost. Taking a flashed message is such a change: do it in the view, before the stream.");
  }

  private void ofAnError() {
    Crash crash = Crash.of(trace);
    if (crash != null && trace.dialect().equals("webpy") && trace.status() == 500) {
      new Timeline(trace)
          .stack(crash.stop()).stream()
              .filter(span -> "processor".equals(span.step().role()) && !span.equals(crash.span()))
              .reduce((outer, inner) -> inner)
              .ifPresent(
                  outer ->
                      found.add(
                          "web.py made the 500 in the layer that threw, so "
                              + outer.name()
                              + " gets an HTTP error and never the "
                              + requireNonNull(Facts.error(crash.span())).type()
                              + ": a catch for that exception never runs. Catch it in the handler, or set the page for internal errors."));
    }
  }
}
