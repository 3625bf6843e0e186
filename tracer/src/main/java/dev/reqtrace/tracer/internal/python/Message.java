package dev.reqtrace.tracer.internal.python;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Source;
import dev.reqtrace.app.internal.report.ExpectedSteps;
import dev.reqtrace.app.internal.report.Fact;
import dev.reqtrace.app.internal.report.Thrown;
import dev.reqtrace.tracer.internal.facts.Evidence;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the probe sends. The field {@code is} names the record. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "is")
sealed interface Message {
  /** About the app as a whole, for the {@link Catalog}. */
  sealed interface OfApp extends Message {}

  /** What happened in a request, for the narrator. */
  sealed interface OfTrace extends Message {}

  /** A request's answer, or its pause, for {@link RemoteRequest}. */
  sealed interface OfExchange extends Message {}

  /**
   * The app is loaded.
   *
   * @param untested the versions in use that reqtrace has not been tried with
   * @param keys the app's secret keys
   * @param exceptions the classes that a learner can throw
   */
  record Ready(
      String dialect,
      String runtime,
      List<String> untested,
      Map<String, String> settings,
      List<String> keys,
      List<String> exceptions,
      Map<String, Source> stages)
      implements OfApp {}

  record Failed(String message, LoadFailure.Cause cause) implements OfApp {}

  /** A source file, and what traces call it. */
  record File(String name, String path, boolean own) implements OfApp {}

  record Opened(String path) implements OfApp {}

  /** Saving this file is to reload the app. */
  record Watch(String path) implements OfApp {}

  record Unwatch(String path) implements OfApp {}

  record NewStep(int number, Kind kind, String name, @Nullable String role, Source source)
      implements OfApp {}

  /** Something that the app registered. Entries are numbered in the order in which they come. */
  record NewEntry(int step, String subApp, String blueprint, String detail) implements OfApp {}

  /** Those of a file that was just compiled. They mention any name, not only a function's. */
  record Functions(List<Evidence.Function> functions) implements OfApp {}

  /** The app's own code will run as the process ends. */
  record WorksAtExit() implements OfApp {}

  record Enter(long nanos, StepId step) implements OfTrace {}

  /** A row that is named by its text. Its kind is {@code log} or {@code sql}. */
  record EnterText(long nanos, String kind, String text) implements OfTrace {}

  record Leave(long nanos, @Nullable String result, boolean threw) implements OfTrace {}

  /** A new error, which the next {@link Leave} ends in. */
  record Threw(Thrown error, List<String> frames) implements OfTrace {}

  record Tell(Fact fact, int line) implements OfTrace {}

  /** What has happened inside the open function so far. */
  record Lines(List<Evidence.Value> values, List<Evidence.Gap> gaps) implements OfTrace {}

  record Status(int status) implements OfTrace {}

  /** A part of the state, such as the session, has changed. It has no values if it is not open. */
  record State(String part, @Nullable Map<String, String> values) implements OfTrace {}

  record ValueFrom(String origin, String text, boolean used) implements OfTrace {}

  /** The steps that should run next. Those that have not by the {@link Settled} are skipped. */
  record Expected(ExpectedSteps.Order order, List<StepId> steps) implements OfTrace {}

  record Settled(ExpectedSteps.Ending ending) implements OfTrace {}

  record GoesOnLater() implements OfTrace {}

  record NotRun(StepId step, Fact why) implements OfTrace {}

  record NotReached(StepId lastStage, Fact why) implements OfTrace {}

  record Unanswered() implements OfTrace {}

  /** The app asked for a field that did not come. */
  record Missing(
      String name, String place, Map<String, Collection<String>> came, String contentType, int line)
      implements OfTrace {}

  record Dispatched(String prefix) implements OfTrace {}

  record Routes(List<Route> routes) implements OfTrace {}

  record Matched(String pattern, String endpoint, String blueprint, Map<String, String> variables)
      implements OfTrace {}

  record MatchedSubApp(String prefix, String name) implements OfTrace {}

  record Handlers(String error, List<Handler> handlers) implements OfTrace {}

  /** The request goes on only after an {@link Order.Go}. */
  record Waiting(boolean mayIntervene) implements OfExchange {}

  /** To an {@link Order.Assign} or an {@link Order.Evaluate}. */
  record Answer(boolean succeeded, String text) implements OfExchange {}

  /** The status is whatever number the app gave, however large. */
  record Head(Number status, String phrase, List<Header> headers) implements OfExchange {}

  /** The frame's bytes are the next piece of the body. */
  record Body() implements OfExchange {}

  /** The app gave no answer, or broke it off. */
  record Fail() implements OfExchange {}

  /** The frame's bytes are the last of the body. {@code leftOut} counts rows past the limits. */
  record End(long leftOut) implements OfExchange {}

  /** The number of a {@link NewStep}, or else the name of one of the framework's own steps. */
  record StepId(int number, @Nullable String name) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static StepId of(int number) {
      return new StepId(number, null);
    }

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static StepId of(String name) {
      return new StepId(-1, name);
    }
  }

  record Route(int entry, String pattern, boolean won, Fact verdict) {}

  record Handler(int entry, boolean enabled, boolean inScope, int rank) {}

  record Header(String name, String value) {}
}
