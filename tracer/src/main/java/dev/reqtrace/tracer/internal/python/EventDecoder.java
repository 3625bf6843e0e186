package dev.reqtrace.tracer.internal.python;

import static java.util.Objects.requireNonNull;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Listener;
import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.report.ExpectedSteps;
import dev.reqtrace.app.internal.report.FactCode;
import dev.reqtrace.app.internal.report.HandlerOption;
import dev.reqtrace.app.internal.report.Narrator;
import dev.reqtrace.app.internal.report.StateWatch;
import dev.reqtrace.app.internal.report.Steps;
import dev.reqtrace.tracer.internal.facts.Evidence;
import dev.reqtrace.tracer.internal.facts.PythonCode;
import dev.reqtrace.tracer.internal.record.Observer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Passes the probe's facts about one request to the narrator, in the form that it takes them. */
final class EventDecoder {
  /** A value that the probe has already put into words, so that it gets no more quotes. */
  private record Worded(String text) {
    @Override
    public String toString() {
      return text;
    }
  }

  final Narrator narrator;
  private final Listener listener;
  private final Catalog catalog;
  private final Deque<Step> open = new ArrayDeque<>();
  private final Deque<ExpectedSteps> due = new ArrayDeque<>();
  private final Map<String, StateWatch> state = new HashMap<>();
  private final Set<String> openParts = new HashSet<>();
  private @Nullable PythonError error;

  EventDecoder(Listener listener, Catalog catalog) {
    this.listener = listener;
    this.catalog = catalog;
    narrator = new Narrator(listener, thrown -> ((PythonError) thrown).account);
    narrator.hasNo(this::lacking);
  }

  private @Nullable FactCode lacking(Step stage) {
    boolean isFlask = catalog.ready().dialect().equals("flask");
    return switch (stage.name()) {
      case "cleanup", "processors" -> isFlask ? PythonCode.NOT_IN_FLASK : null;
      case "make_response", "teardown" -> isFlask ? null : PythonCode.NOT_IN_WEBPY;
      default -> null;
    };
  }

  void tell(Message.OfTrace message) {
    if (message instanceof Message.Enter enter) {
      enter(enter.nanos(), catalog.step(enter.step()));
    } else if (message instanceof Message.EnterText row) {
      boolean isLog = row.kind().equals("log");
      enter(
          row.nanos(),
          new Step(isLog ? Kind.LOG : Kind.SPAN, row.text(), isLog ? null : row.kind(), null));
    } else if (message instanceof Message.Leave leave) {
      leave(leave);
    } else if (message instanceof Message.Threw threw) {
      error = new PythonError(threw.error(), threw.frames());
    } else if (message instanceof Message.Tell tell) {
      atLine(tell.line(), () -> narrator.tell(tell.fact()));
    } else if (message instanceof Message.Lines lines) {
      if (listener instanceof Observer observer) {
        observer.evidence(new Evidence(lines.values(), lines.gaps(), List.of()));
      }
    } else if (message instanceof Message.Status status) {
      narrator.statusIs(status.status());
    } else if (message instanceof Message.State changed) {
      update(changed.part(), changed.values());
    } else if (message instanceof Message.ValueFrom value) {
      if (listener instanceof Observer observer) {
        observer.valueFrom(value.origin(), value.text(), value.used());
      }
    } else if (message instanceof Message.Expected list) {
      List<Step> steps = list.steps().stream().map(catalog::step).toList();
      due.push(narrator.due(list.order(), steps).withoutNext());
    } else if (message instanceof Message.Settled settled) {
      narrator.settled(due.pop(), settled.ending());
    } else if (message instanceof Message.GoesOnLater) {
      narrator.goesOnLater();
    } else if (message instanceof Message.NotRun skipped) {
      narrator.notRun(catalog.step(skipped.step()), skipped.why().code());
    } else if (message instanceof Message.NotReached skipped) {
      narrator.notReached(catalog.step(skipped.lastStage()), skipped.why().code());
    } else if (message instanceof Message.Unanswered) {
      narrator.errorWentUnanswered();
    } else if (message instanceof Message.Missing field) {
      atLine(
          field.line(),
          () ->
              narrator.askedInVain(field.name(), field.place(), field.came(), field.contentType()));
    } else if (message instanceof Message.Dispatched dispatched) {
      narrator.dispatched(dispatched.prefix());
    } else if (message instanceof Message.Routes routes) {
      routes.routes().forEach(this::weigh);
    } else if (message instanceof Message.Matched match) {
      Map<String, Worded> variables = new LinkedHashMap<>();
      match.variables().forEach((name, text) -> variables.put(name, new Worded(text)));
      narrator.matched(match.pattern(), match.endpoint(), match.blueprint(), variables);
    } else if (message instanceof Message.MatchedSubApp match) {
      narrator.matchedSubApp(match.prefix(), match.name());
    } else {
      Message.Handlers search = (Message.Handlers) message;
      narrator.searchedHandlers(
          search.error(), search.handlers().stream().map(this::option).toList());
    }
  }

  private void atLine(int line, Runnable tell) {
    if (listener instanceof Observer observer) {
      observer.lineIs(line);
      tell.run();
      observer.lineIs(0);
    } else {
      tell.run();
    }
  }

  private void enter(long nanos, Step step) {
    setClock(nanos);
    open.push(step);
    narrator.entered(step);
  }

  private void leave(Message.Leave leave) {
    setClock(leave.nanos());
    Step step = open.pop();
    if (leave.threw()) {
      narrator.threw(step, requireNonNull(error));
    } else {
      narrator.result(step, leave.result() == null ? null : new Worded(leave.result()));
      narrator.returned(step);
    }
  }

  private void setClock(long nanos) {
    if (listener instanceof Observer observer) {
      observer.timeIs(nanos);
    }
  }

  private void update(String part, @Nullable Map<String, String> values) {
    if (values != null) {
      openParts.add(part);
    } else {
      openParts.remove(part);
    }
    state
        .computeIfAbsent(part, unused -> new StateWatch())
        .update(values != null ? values : Map.of(), listener);
  }

  private void weigh(Message.Route route) {
    Step step = catalog.entries.get(route.entry()).step();
    narrator.weighed(step, route.pattern(), route.won(), route.verdict());
  }

  private HandlerOption option(Message.Handler handler) {
    Catalog.Entry entry = catalog.entries.get(handler.entry());
    return new HandlerOption(
        entry.step(),
        entry.detail(),
        entry.address(),
        handler.enabled(),
        handler.inScope(),
        handler.rank());
  }

  boolean isOpen(String part) {
    return openParts.contains(part);
  }

  Step innermost() {
    return open.element();
  }

  /** The process will say no more: all that is open ends in this error. */
  void cutOff(PythonError end) {
    if (open.isEmpty()) {
      open.push(Steps.SEND);
      narrator.entered(Steps.SEND);
    }
    while (!open.isEmpty()) {
      narrator.threw(open.pop(), end);
    }
    narrator.notReached(Steps.TEARDOWN, PythonCode.PROCESS_GONE);
  }
}
