package dev.reqtrace.tracer.internal.explain;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.events.Registration;
import dev.reqtrace.app.events.Source;
import dev.reqtrace.tracer.internal.facts.Evidence;
import dev.reqtrace.tracer.internal.facts.Evidence.Function;
import dev.reqtrace.tracer.internal.facts.Evidence.Gap;
import dev.reqtrace.tracer.internal.facts.Evidence.Mention;
import dev.reqtrace.tracer.internal.facts.Evidence.Value;
import dev.reqtrace.tracer.internal.words.Places;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Why a line or a function of a Python app ran or did not, in one request. */
final class WhyLine {
  private static final int MAX_CALLERS = 3;

  private final Trace trace;
  private final Places places;
  private final List<Function> functions;
  private final Map<Source, List<Span>> runs = new HashMap<>();

  WhyLine(Trace trace) {
    this.trace = trace;
    places = new Places(trace);
    functions = Evidence.of(trace.root()).functions();
    trace.spans().stream()
        .filter(span -> span.ran() && span.step().source() != null)
        .forEach(
            span ->
                runs.computeIfAbsent(span.step().source(), unused -> new ArrayList<>()).add(span));
  }

  List<Function> named(String name) {
    return functions.stream().filter(function -> function.isCalled(name)).toList();
  }

  /** The innermost function that holds the line, in each file of that name. */
  List<Function> holding(String file, int line) {
    Map<String, Function> innermost = new TreeMap<>();
    for (Function function : functions) {
      if (("/" + function.source().file()).endsWith("/" + file)
          && function.source().line() <= line
          && line <= function.lastLine()) {
        innermost.merge(
            function.source().file(),
            function,
            (a, b) -> a.source().line() > b.source().line() ? a : b);
      }
    }
    return List.copyOf(innermost.values());
  }

  private List<Span> runsOf(Function function) {
    return runs.getOrDefault(function.source(), List.of());
  }

  /** Whether it, or a function that could have called it, ran in this request. */
  boolean cameNear(Function function) {
    return trace.spans().stream().anyMatch(span -> function.source().equals(span.step().source()))
        || callers(function).stream().anyMatch(caller -> !runsOf(caller.function).isEmpty());
  }

  String about(Function function) {
    String who = places.named(function.name(), function.source());
    List<Span> own = runsOf(function);
    if (own.isEmpty()) {
      return who + " was not called: " + whyNotCalled(function, new HashSet<>());
    }
    Span last = own.get(own.size() - 1);
    String from =
        callers(function).stream()
            .filter(
                caller ->
                    calls(caller.function).stream()
                        .anyMatch(call -> call.evidence.gapAt(caller.mention.line()).isEmpty()))
            .limit(MAX_CALLERS)
            .map(caller -> places.named(caller.function.name(), caller.line()))
            .collect(joining(" and "));
    Call call = new Call(last, trace, places);
    String ending =
        call.evidence
            .end()
            .map(
                end ->
                    " "
                        + call.why(
                            end,
                            "It ended at "
                                + call.place(end.line())
                                + " with `"
                                + Call.brief(end.code())
                                + "`"))
            .orElse("");
    return who
        + " ran"
        + (own.size() > 1 ? " " + own.size() + " times" : "")
        + (from.isEmpty() ? "" : ", called by " + from)
        + "."
        + Why.whatItDid(last)
        + ending;
  }

  String about(Function function, int line) {
    String place = places.of(new Source(function.source().file(), line));
    if (runsOf(function).isEmpty()) {
      return place
          + " did not run, since "
          + function.name()
          + " was not called: "
          + whyNotCalled(function, new HashSet<>());
    }
    List<Call> calls = calls(function);
    Call reached =
        calls.stream()
            .filter(call -> call.evidence.gapAt(line).isEmpty())
            .reduce((earlier, later) -> later)
            .orElse(null);
    if (calls.isEmpty()) {
      return function.name() + " ran, but its lines were not recorded.";
    }
    if (reached == null) {
      return place + " did not run: " + whyNotReached(calls, line);
    }
    Value last =
        reached.evidence.values().stream()
            .filter(value -> value.line() == line)
            .reduce(
                (earlier, later) ->
                    later.kind() == Evidence.Kind.END && earlier.kind() != Evidence.Kind.CALL
                        ? earlier
                        : later)
            .orElse(null);
    if (last == null) {
      return place
          + " is in a part of "
          + function.name()
          + " that ran. `lines "
          + function.name()
          + "` shows it.";
    }
    String what =
        last.setsAVariable() || last.kind() == Evidence.Kind.CALL
            ? " ran, with `" + Call.brief(last.code()) + "` = " + Call.shown(last.value())
            : " ran";
    return reached
        .why(last, last.kind() == Evidence.Kind.CONDITION ? place + " ran: " : place + what)
        .toString();
  }

  private List<Call> calls(Function function) {
    return runsOf(function).stream()
        .map(span -> new Call(span, trace, places))
        .filter(call -> !call.evidence.values().isEmpty())
        .toList();
  }

  private static String whyNotReached(List<Call> calls, int line) {
    Call last = calls.get(calls.size() - 1);
    Gap gap = last.evidence.gapAt(line).orElseThrow();
    return last.whyNot(gap).toString();
  }

  private record Caller(Function function, Mention mention) {
    Source line() {
      return new Source(function.source().file(), mention.line());
    }
  }

  /**
   * By its name alone, so another function of that name may be meant. Those that ran come first.
   */
  private List<Caller> callers(Function function) {
    String name =
        function.shortName().equals("__init__")
            ? function.name().replaceFirst("\\.__init__$", "")
            : function.shortName();
    return functions.stream()
        .filter(other -> !other.equals(function))
        .flatMap(
            other ->
                other.mentions().stream()
                    .filter(mention -> mention.name().equals(name))
                    .map(mention -> new Caller(other, mention)))
        .sorted(comparing(caller -> runsOf(caller.function).isEmpty()))
        .toList();
  }

  private Optional<Registration> registration(Function function) {
    return trace.registered().stream()
        .filter(one -> one.source().equals(function.source()))
        .findFirst();
  }

  private String whyNotCalled(Function function, Set<Function> asked) {
    Optional<Registration> registered = registration(function);
    if (registered.isPresent()) {
      return new Why(trace).whyNot(registered.get()) + ".";
    }
    asked.add(function);
    List<Caller> callers =
        callers(function).stream().filter(caller -> !asked.contains(caller.function)).toList();
    if (callers.isEmpty()) {
      return "it is not registered with the app as a route or a hook, and no other function of the app names it.";
    }
    if (runsOf(callers.get(0).function).isEmpty()) {
      Caller first = callers.get(0);
      String users =
          "it is used by "
              + places.named(first.function.name(), first.line())
              + (callers.size() > 1 ? " and elsewhere" : "");
      boolean canTell = cameNear(first.function) || registration(first.function).isPresent();
      return users
          + ", and "
          + first.function.name()
          + (canTell
              ? " did not run: " + whyNotCalled(first.function, asked)
              : " did not run in this request.");
    }
    return callers.stream()
        .filter(caller -> !runsOf(caller.function).isEmpty())
        .limit(MAX_CALLERS)
        .map(this::whyNotFrom)
        .distinct()
        .collect(joining(" "));
  }

  private String whyNotFrom(Caller caller) {
    List<Call> calls = calls(caller.function);
    int line = caller.mention.line();
    if (calls.isEmpty()) {
      return caller.function.name() + " ran, but its lines were not recorded.";
    }
    if (calls.stream().allMatch(call -> call.evidence.gapAt(line).isPresent())) {
      return whyNotReached(calls, line);
    }
    String place = places.of(caller.line());
    if (!caller.mention.isCalled()) {
      return place
          + " names it, but without ( ) that is not a call. If it is passed to another thread, its run is not traced.";
    }
    Call call = calls.get(calls.size() - 1);
    Optional<Value> made =
        call.evidence.values().stream()
            .filter(
                value ->
                    value.line() == line
                        && value.kind() == Evidence.Kind.CALL
                        && value.code().contains(caller.mention.name() + "("))
            .findFirst();
    if (made.isPresent()
        && made.get().value().matches("a stream|\\((coroutine|async_generator)\\)")) {
      return "the call at "
          + place
          + " only made a "
          + (made.get().value().equals("a stream")
              ? "generator, which nothing read."
              : "coroutine, which nothing awaited.");
    }
    return call.evidence
        .find(Evidence.Kind.CONDITION, line)
        .filter(unused -> made.isEmpty())
        .map(condition -> call.why(condition, "the line stopped early, as ").toString())
        .orElse(
            place
                + " ran, but probably "
                + (made.isPresent()
                    ? "called another function of that name, or one that answered from a cache."
                    : "did not reach that call."));
  }
}
