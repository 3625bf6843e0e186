package dev.reqtrace.tracer.internal.explain;

import dev.reqtrace.app.events.Candidate;
import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Source;
import dev.reqtrace.app.internal.report.Code;
import dev.reqtrace.app.internal.report.Fact;
import dev.reqtrace.app.internal.report.Slot;
import dev.reqtrace.app.internal.report.Thrown;
import dev.reqtrace.app.internal.report.Verdict;
import dev.reqtrace.app.internal.report.Wording;
import dev.reqtrace.tracer.internal.facts.Crash;
import dev.reqtrace.tracer.internal.facts.Evidence;
import dev.reqtrace.tracer.internal.facts.Evidence.Value;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.RequestState;
import dev.reqtrace.tracer.internal.facts.Spans;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.internal.words.Places;
import dev.reqtrace.tracer.trace.Outcome;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gathers all that one trace can say, each with how unusual it is. No question is known here. */
final class Findings {
  private static final int MAX_CALLS = 200;

  private final Trace trace;
  private final Places places;
  private final List<Finding> found = new ArrayList<>();
  private final Map<String, String> sent;
  private final IdentityHashMap<Span, RepeatedQuery> repeated;
  private int calls;

  private Findings(Trace trace) {
    this.trace = trace;
    places = new Places(trace);
    sent = RequestState.of(trace);
    repeated = RepeatedQuery.in(trace);
  }

  static List<Finding> of(Trace trace) {
    Findings findings = new Findings(trace);
    findings.ofTheStatus();
    findings.walk(trace.root(), null, false);
    return findings.found;
  }

  /** The statement that gave the answer, and the condition that chose it. */
  static Optional<Finding> ending(Trace trace) {
    return trace.spans().stream()
        .filter(span -> Spans.isRoute(span) && Evidence.of(span).end().isPresent())
        .findFirst()
        .map(
            span -> {
              Call call = new Call(span, trace, new Places(trace));
              Value end = call.evidence.end().orElseThrow();
              Call.Reasons reasons = call.why(end, call.endedAt(end));
              Source decided = call.source(end.under() > 0 ? end.under() : end.line());
              return Finding.of(reasons, call.endedAt(end), 0, "", decided, span);
            });
  }

  /** A fact as a sentence of its own. {@code who} is for one that begins with a verb. */
  static String sentence(Fact fact, String who) {
    Wording wording = fact.code().wording();
    String words = fact.remark();
    String text =
        wording.has(Slot.MISSING)
            ? who + " " + words
            : words.matches("(?s)(an?|the|this|that|no|nothing|it|what|none) .*")
                ? Character.toUpperCase(words.charAt(0)) + words.substring(1)
                : words;
    return text.matches("(?s).*[.?]") ? text : text + ".";
  }

  private void ofTheStatus() {
    if (trace.status() >= 300) {
      String chain = new WhyStatus(trace, places).answer("status");
      int weight = trace.status() >= 400 && Crash.of(trace) == null ? Finding.UNUSUAL : 4;
      String topics =
          "status "
              + Phrases.status(trace.status())
              + (trace.status() < 400 ? " redirect" : " error");
      add(chain, weight, topics, trace.root());
    }
    for (String cause : trace.status() == 0 ? List.<String>of() : Causes.of(trace)) {
      boolean isRoutine = trace.status() < 400 && trace.request().method().equals("HEAD");
      add(cause, isRoutine ? 4 : Finding.UNUSUAL, cause, trace.root());
    }
  }

  /** For a text that counts as said only if all of it was. */
  private void add(String text, int weight, String topics, Span span) {
    add(text, text, weight, topics, span.step().source(), span);
  }

  private void add(
      String text, String core, int weight, String topics, @Nullable Source place, Span span) {
    found.add(new Finding(text, core, weight, Topics.of(topics), place, span));
  }

  /** {@code owner} is the nearest of the app's own functions around the span. */
  private void walk(Span span, @Nullable Call outer, boolean wasInTheView) {
    Call owner = Spans.isOwnFunction(span) ? new Call(span, trace, places) : outer;
    boolean isInTheView = wasInTheView || Spans.isRoute(span);
    if (!span.ran() && (Spans.isRoute(span) || span.name().equals("delegate"))) {
      String cause = new Skips(trace).cause(span);
      String who =
          span.kind() != Kind.STAGE
              ? places.named(span)
              : Facts.isReal(trace) ? "The view" : "The handler";
      String topics = span.name() + " view route run redirect " + cause;
      add(
          who + " did not run: " + cause + ".",
          cause,
          Finding.UNUSUAL,
          topics,
          span.step().source(),
          span);
    }
    // A processor is around the framework's stages, but their errors are not of its lines.
    error(span, span.kind() == Kind.STAGE ? null : owner);
    if (owner != outer && owner != null && calls++ < MAX_CALLS) {
      found.addAll(new LineFindings(trace, owner, sent).all(isInTheView));
    }
    routes(span);
    handlers(span);
    decorator(span);
    reworked(span);
    RepeatedQuery query = repeated.get(span);
    if (query != null) {
      found.add(query.finding(owner == null ? null : owner.span, places));
    }
    Facts.of(span).facts.forEach(fact -> fact(fact, span, owner));
    span.children().forEach(child -> walk(child, owner, isInTheView));
  }

  /** A question may name the route that it expected. */
  private void routes(Span match) {
    for (int i = 0; match.name().equals("match") && i < match.candidates().size(); i++) {
      Candidate one = match.candidates().get(i);
      Fact verdict = Facts.of(match).verdicts.get(i);
      boolean isHidden =
          verdict.is(Verdict.RANKED_BELOW, Verdict.LISTED_LATER, Verdict.REGISTERED_LATER);
      String text =
          places.named(one.name(), one.source())
              + ", at "
              + one.label()
              + ", was not chosen: "
              + one.reason()
              + "."
              + (isHidden
                  ? " Only one route answers, so give this one a different path, or remove the other."
                  : "");
      // A route for another method at the same path is the usual thing.
      if (!one.won() && (isHidden || !one.near())) {
        int weight = !isHidden ? 2 : trace.status() == 404 ? 9 : 4;
        add(text, one.reason(), weight, one.label() + " " + one.name(), one.source(), match);
      }
    }
  }

  /** An error got the default page, though a handler nearly took it. */
  private void handlers(Span span) {
    if (!span.name().equals("match") && span.candidates().stream().noneMatch(Candidate::won)) {
      for (Candidate one : span.candidates().stream().filter(Candidate::near).toList()) {
        String text =
            "The handler "
                + places.named(one.name(), one.source())
                + " was not used: "
                + one.reason()
                + "."
                + (trace.dialect().equals("flask")
                        && trace.spans().stream()
                            .noneMatch(other -> other.ran() && Spans.isRoute(other))
                    ? " An error that comes before any view, such as a path that no route has, needs a handler on the app itself."
                    : "");
        add(text, one.reason(), 8, "handler error page " + one.name(), one.source(), span);
      }
    }
  }

  /** The decorator around a view need not pass on what the view returned. */
  private void reworked(Span span) {
    String outer = span.attribute("result");
    for (Span view : isADecorator(span) ? span.children() : List.<Span>of()) {
      String inner = view.attribute("result");
      if (Spans.isRoute(view) && !outer.isEmpty() && !inner.isEmpty() && !outer.equals(inner)) {
        boolean wasTakenForData = inner.matches("(?s)[1-5]\\d\\d[ ,].*") && outer.startsWith("{");
        String core = places.named(span) + " turned that into " + Call.shown(outer);
        String text =
            places.named(view)
                + " returned "
                + Call.shown(inner)
                + ", and its decorator "
                + core
                + "."
                + (wasTakenForData
                    ? " It was given a finished response, and treated it as data. Return the data itself."
                    : "");
        add(
            text,
            core,
            wasTakenForData ? 8 : 3,
            "response value wrong " + outer,
            view.step().source(),
            view);
      }
    }
  }

  private static boolean isADecorator(Span span) {
    return "decorator".equals(span.step().role());
  }

  /** What a decorator adds to the view's response is not on an error handler's. */
  private void decorator(Span span) {
    if (span.outcome() == Outcome.THREW
        && span.children().stream()
            .anyMatch(child -> Spans.isRoute(child) && child.outcome() == Outcome.THREW)
        && isADecorator(span)) {
      String text =
          "The view threw, so its decorator "
              + places.named(span)
              + " never got a response. So the error's response does not have what the decorator adds, such as headers. An after_request hook gets error responses too.";
      add(text, 4, places.named(span) + " header missing", span);
    }
  }

  private void fact(Fact fact, Span row, @Nullable Call owner) {
    Wording wording = fact.code().wording();
    if (wording.weight > 0) {
      Span span = fact.is(Code.SESSION_CHANGED_IN_PLACE) ? lastToChangeTheSession(row) : row;
      Source place =
          owner != null && fact.line() > 0 ? owner.source(fact.line()) : span.step().source();
      String who =
          owner != null && fact.line() > 0
              ? places.named(owner.span.name(), place)
              : span.kind() == Kind.CALL && Spans.isOwnFunction(span) ? places.named(span) : "";
      String sentence = sentence(fact, who.isEmpty() ? "The app" : who);
      String text =
          who.isEmpty() || wording.has(Slot.MISSING) ? sentence : "In " + who + ": " + sentence;
      String core = sentence(fact, "").strip().substring(1).replaceFirst("\\.$", "");
      add(text, core, Finding.weight(fact, trace), Finding.topics(fact), place, span);
    }
  }

  /** The loss is noticed when the session is saved, but the learner must look at their own code. */
  private Span lastToChangeTheSession(Span otherwise) {
    return trace.spans().stream()
        .filter(Spans::isOwnFunction)
        .filter(span -> span.changes().stream().anyMatch(one -> one.key().startsWith("session.")))
        .reduce(otherwise, (earlier, later) -> later);
  }

  private void error(Span span, @Nullable Call owner) {
    Thrown error = Facts.error(span);
    if (error == null || (error.kind() != Thrown.Kind.FAULT && owner == null)) {
      return;
    }
    String threw = WhyStatus.threw(span, places);
    Value end =
        owner == null || owner.span.outcome() != Outcome.THREW
            ? null
            : owner.evidence.end().orElse(null);
    Call.Reasons reasons = new Call.Reasons();
    if (owner != null && end != null && error.kind() == Thrown.Kind.STATUS) {
      reasons = owner.why(end, threw);
    } else {
      reasons.sentences.add(
          threw
              + (end == null || end.code().isEmpty() || end.code().startsWith("raise")
                  ? "."
                  : ", in `" + Call.brief(end.code()) + "`."));
    }
    if (owner != null && end != null && error.kind() == Thrown.Kind.FAULT) {
      owner.atLine(end.line(), reasons);
    }
    if (!Spans.isOwnFunction(span)) { // What the library did last may be the reason.
      List<Fact> told =
          Facts.of(span).facts.stream().filter(fact -> fact.code().wording().weight > 0).toList();
      for (Fact fact : told.subList(Math.max(0, told.size() - 1), told.size())) {
        if (reasons.facts.add(fact)) {
          reasons.sentences.add(sentence(fact, "It"));
        }
      }
    }
    boolean wasCaught = owner != null && owner.span.outcome() != Outcome.THREW;
    found.add(
        Finding.of(
            reasons,
            reasons.values.size() + reasons.facts.size() > 1 ? reasons.toString() : threw,
            wasCaught ? 5 : error.kind() == Thrown.Kind.FAULT ? 10 : error.status() >= 400 ? 8 : 4,
            "error " + error.words() + " " + span.name(),
            error.origin(),
            span));
  }
}
