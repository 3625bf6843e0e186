package dev.reqtrace.app.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.events.Candidate;
import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Listener;
import dev.reqtrace.app.events.Source;
import dev.reqtrace.app.events.Stage;
import dev.reqtrace.app.events.Step;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs the steps of one request, telling the listener about each as it really happens. */
public final class Reporter {
  /** The limit holds with and without a listener, so that tracing never changes a response. */
  private static final int MAX_DEPTH = 300;

  private static final Map<Stage, Step> STAGES = new EnumMap<>(Stage.class);

  static {
    for (Stage stage : Stage.values()) {
      STAGES.put(stage, new Step(Kind.STAGE, stage.toString(), null, null));
    }
  }

  private final Listener listener;
  private final Thread thread = Thread.currentThread();
  private final Set<Stage> seen = EnumSet.noneOf(Stage.class);
  private @Nullable Consumer<Listener> state;
  private int depth;
  private int cleaningUp;
  private boolean aborted;
  private @Nullable Throwable lastThrown;
  private @Nullable String thrower;

  public Reporter(Listener listener) {
    this.listener = listener;
  }

  /** Whether anyone is listening. Work done only to explain something should ask first. */
  public boolean on() {
    return listener != Listener.NONE;
  }

  /** Whether the caller is the request's own thread. No other may report. */
  @SuppressWarnings("ReferenceEquality")
  public boolean onRequestThread() {
    return Thread.currentThread() == thread;
  }

  public <T> T stage(Stage stage, Callable<T> work) throws Exception {

    return step(reach(stage), work);
  }

  private Step reach(Stage stage) {
    seen.add(stage);
    return requireNonNull(STAGES.get(stage));
  }

  /** Runs a stage that is not allowed to fail or be aborted. */
  public void certainly(Stage stage, Runnable work) {
    cleaningUp++;
    run(reach(stage), work);
    cleaningUp--;
  }

  /** Runs work that closes things, which an abort must not cut short. */
  public <T> T unabortable(Callable<T> work) throws Exception {
    cleaningUp++;
    try {
      return work.call();
    } finally {
      cleaningUp--;
    }
  }

  public <T> T step(Step step, Callable<T> work) throws Exception {
    enter(step);
    T result;
    try {
      result = work.call();
    } catch (Throwable thrown) {
      exit(step, thrown);
      throw thrown;
    }
    exit(step, null);
    return result;
  }

  public void run(Step step, Runnable work) {
    enter(step);
    try {
      work.run();
    } catch (Throwable thrown) {
      exit(step, thrown);
      throw thrown;
    }
    exit(step, null);
  }

  /** Runs one of the app's functions, unless the listener steps in. */
  public @Nullable Object call(Step step, Callable<@Nullable Object> function) throws Exception {
    return step(
        step,
        () -> {
          Object result = invoke(step, function);
          result(result);
          return result;
        });
  }

  /** The heart of {@link #call}, for a caller that has entered the step itself. */
  public @Nullable Object invoke(Step step, Callable<@Nullable Object> function) throws Exception {
    stopIfAborted();
    Object instead = listener.intervene(step);
    return instead != null ? instead : function.call();
  }

  public void result(@Nullable Object value) {
    if (value != null && on()) {
      listener.note("result", Describe.value(value));
    }
  }

  public void enter(Step step) {
    if (depth >= MAX_DEPTH) {
      throw new IllegalStateException(
          "steps nest more than " + MAX_DEPTH + " deep: does something call itself for ever?");
    }
    reportChanges();
    listener.enter(step);
    depth++;
  }

  @SuppressWarnings("ReferenceEquality")
  public void exit(Step step, @Nullable Throwable thrown) {
    depth--;
    if (thrown != null && thrown != lastThrown) {
      lastThrown = thrown;
      aborted |= thrown instanceof Aborted;
      thrower = step.name();
      if (on()) {
        noteOrigin(thrown);
      }
    }
    reportChanges();
    listener.exit(step, thrown);
    if (thrown instanceof StackOverflowError) {
      depth = Math.min(depth, MAX_DEPTH / 2); // An overflow can strike between enter and exit.
    }
  }

  private void noteOrigin(Throwable thrown) {
    listener.note("error", Describe.error(thrown));
    Source line = Describe.origin(thrown);
    if (line != null) {
      listener.note("thrownAt", line.toString());
    }
  }

  /** The name of the step in which the latest exception began. */
  public String thrower() {
    return requireNonNullElse(thrower, "the framework");
  }

  public void log(String text) {
    if (onRequestThread()) {
      run(new Step(Kind.LOG, text, null, null), this::stopIfAborted);
    }
  }

  public void stopIfAborted() {
    if (listener.wantsAbort() && cleaningUp == 0 && !aborted) {
      throw new Aborted();
    }
  }

  public void skip(Step step, String reason, @Nullable String cause) {
    reportChanges();
    listener.skip(step, reason, cause);
  }

  public void skip(Stage stage, String reason, @Nullable String cause) {

    skip(reach(stage), reason, cause);
  }

  public boolean hasReached(Stage stage) {
    return seen.contains(stage);
  }

  /** Skips each stage up to {@code last} that the request has not come to. */
  public void skipUnreached(Stage last, String reason, @Nullable String cause) {
    for (Stage stage : EnumSet.range(Stage.CLEANUP, last)) {
      if (!seen.contains(stage)) {
        skip(stage, reason, cause);
      }
    }
  }

  public void note(String key, String text) {
    listener.note(key, text);
  }

  /** Says in a few words what the open step did. */
  public void summary(String text) {
    listener.note("summary", text);
  }

  /** Points out something that works as designed but is seldom what the author meant. */
  public void trap(String text) {
    listener.note("trap", text);
  }

  public void consider(Candidate candidate) {
    listener.consider(candidate);
  }

  /** Has the watch called on each side of every step, to report what has changed. */
  public void watch(Consumer<Listener> watch) {
    state = watch;
  }

  public void reportChanges() {
    if (state != null) {
      state.accept(listener);
    }
  }
}
