package dev.reqtrace.app;

import static java.util.Objects.requireNonNull;

import dev.reqtrace.app.events.Stage;
import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.Describe;
import dev.reqtrace.app.internal.Reporter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs Flask's hooks for one context, in Flask's order, and reports those that had no turn. */
final class HookRunner {
  private static final List<HookKind> BEFORE =
      List.of(HookKind.URL_VALUE_PREPROCESSOR, HookKind.BEFORE_REQUEST);

  private final Ctx ctx;
  private final Reporter reporter;
  private @Nullable Throwable teardownFailure;

  HookRunner(Ctx ctx, Reporter reporter) {
    this.ctx = ctx;
    this.reporter = reporter;
  }

  /** All that comes between match and delegate. The first hook to return a value answers. */
  @Nullable Object before(App app, Match match) throws Exception {
    List<Scope> scopes = match.route() == null ? app.alone : requireNonNull(match.route()).scopes;
    int begun = 0;
    try {
      firstRequest(app);
      send(Signal.REQUEST_STARTED, app.alone, null);
      for (HookKind kind : BEFORE) {
        begun++;
        Answer answer = inTurn(kind.group(), inward(scopes, kind), this::beforeHook);
        if (answer != null) {
          reporter.skip(Stage.DELEGATE, answer.by + " answered first", answer.by);
          return answer.value;
        }
      }
      return null;
    } catch (Throwable error) {
      String cause = reporter.thrower();
      for (HookKind kind : BEFORE.subList(begun, BEFORE.size())) {
        inward(scopes, kind)
            .forEach(hook -> reporter.skip(hook.step, cause + " threw first", cause));
      }
      reporter.skip(Stage.DELEGATE, cause + " threw first", cause);
      throw error;
    }
  }

  private @Nullable Object beforeHook(Hook hook) throws Exception {
    return hook.kind == HookKind.BEFORE_REQUEST ? call(hook, null) : ignoringResult(hook);
  }

  /** Other requests wait until these hooks have succeeded once. Their errors go straight to 500. */
  private void firstRequest(App app) throws Exception {
    List<Hook> hooks = app.hooks(HookKind.BEFORE_FIRST_REQUEST);
    if (app.warmedUp || hooks.isEmpty()) {
      return;
    }
    app.warmUp.lockInterruptibly();
    try {
      if (!app.warmedUp) {
        inTurn(HookKind.BEFORE_FIRST_REQUEST.group(), hooks, this::ignoringResult);
        app.warmedUp = true;
      }
    } catch (Exception error) {
      ctx.exchange().pastHandlers = error;
      throw error;
    } finally {
      app.warmUp.unlock();
    }
  }

  /** Hooks for this request first, then blueprints from the inside out, each list backwards. */
  void after() throws Exception {
    Exchange exchange = ctx.exchange();
    Turn turn =
        hook -> {
          reporter.step(hook.step, () -> replaceResponse(hook));
          return null;
        };
    List<Hook> shared = outward(exchange.scopes, HookKind.AFTER_REQUEST);
    try {
      inTurn(HookKind.AFTER_THIS_REQUEST.group(), exchange.afterThisRequest, turn);
    } catch (Throwable error) {
      String cause = reporter.thrower();
      shared.forEach(hook -> reporter.skip(hook.step, cause + " threw first", cause));
      throw error;
    }
    inTurn(HookKind.AFTER_REQUEST.group(), shared, turn);
  }

  private Response replaceResponse(Hook hook) throws Exception {
    Exchange exchange = ctx.exchange();
    Response given = exchange.response;
    Object result = reporter.invoke(hook.step, () -> hook.body.run(ctx, given));
    if (result == null) {
      throw new IllegalStateException(hook.name() + " returned null; it must return the response");
    }
    exchange.response = Response.of(result);
    if (!exchange.response.equals(given)) {
      reporter.result(exchange.response);
    }
    return exchange.response;
  }

  void teardownRequest(@Nullable Throwable error) {
    if (ctx.inRequest) {
      everyOne(HookKind.TEARDOWN_REQUEST, error);
      signalInTeardown(Signal.REQUEST_TEARING_DOWN, error);
    }
  }

  void teardownAppContext(@Nullable Throwable error) {
    if (ctx.ownsAppContext) {
      everyOne(HookKind.TEARDOWN_APPCONTEXT, error);
      signalInTeardown(Signal.APPCONTEXT_TEARING_DOWN, error);
    }
  }

  /** A teardown hook that throws must not keep the others from closing what they opened. */
  private void everyOne(HookKind kind, @Nullable Throwable error) {
    for (Hook hook : outward(ctx.scopes(), kind)) {
      if (!skipIfDisabled(hook)) {
        try {
          reporter.step(
              hook.step,
              () -> {
                reporter.summary(
                    error == null ? "error: none" : "error: " + Describe.typeName(error));
                return reporter.invoke(hook.step, () -> hook.body.run(ctx, error));
              });
        } catch (Throwable failure) {
          teardownFailure = failure;
        }
      }
    }
  }

  void signalInTeardown(Signal signal, @Nullable Throwable error) {
    try {
      signal(signal, error);
    } catch (Throwable failure) {
      teardownFailure = failure;
    }
  }

  @Nullable Throwable teardownFailure() {
    return teardownFailure;
  }

  void signal(Signal signal, @Nullable Object payload) throws Exception {
    send(signal, ctx.scopes(), payload);
  }

  private void send(Signal signal, List<Scope> scopes, @Nullable Object payload) throws Exception {
    List<Hook> receivers = inward(scopes, HookKind.SIGNAL);
    if (!receivers.isEmpty()) {
      receivers = receivers.stream().filter(hook -> hook.key == signal).toList();
      inTurn(Step.of(signal.toString()), receivers, hook -> ignoringResult(hook, payload));
    }
  }

  @Nullable Object call(Hook hook, @Nullable Object argument) throws Exception {
    return reporter.call(hook.step, () -> hook.body.run(ctx, argument));
  }

  @Nullable Object ignoringResult(Hook hook) throws Exception {
    return ignoringResult(hook, null);
  }

  private @Nullable Object ignoringResult(Hook hook, @Nullable Object argument) throws Exception {
    return reporter.step(
        hook.step,
        () -> {
          Object result = reporter.invoke(hook.step, () -> hook.body.run(ctx, argument));
          if (result != null) {
            reporter.result(result);
            reporter.trap(
                "what a " + hook.kind.role + " returns is ignored; throw to stop a request");
          }
          return null;
        });
  }

  boolean skipIfDisabled(Hook hook) {
    boolean disabled = !hook.enabled;
    if (disabled) {
      reporter.skip(hook.step, "disabled", null);
    }
    return disabled;
  }

  private interface Turn {
    @Nullable Object take(Hook hook) throws Exception;
  }

  private record Answer(String by, Object value) {}

  /** Gives each hook its turn, until one answers or throws. */
  private @Nullable Answer inTurn(Step group, List<Hook> hooks, Turn turn) throws Exception {
    if (hooks.isEmpty()) {
      return null;
    }
    return reporter.step(
        group,
        () -> {
          for (int i = 0; i < hooks.size(); i++) { // By index: a hook may add to the list.
            Hook hook = hooks.get(i);
            Object value;
            try {
              value = skipIfDisabled(hook) ? null : turn.take(hook);
            } catch (Throwable error) {
              skipAfter(i, hooks, " threw first");
              throw error;
            }
            if (value != null) {
              skipAfter(i, hooks, " answered first");
              return new Answer(hook.name(), value);
            }
          }
          return null;
        });
  }

  private void skipAfter(int index, List<Hook> hooks, String what) {
    String cause = hooks.get(index).name();
    hooks
        .subList(index + 1, hooks.size())
        .forEach(hook -> reporter.skip(hook.step, cause + what, cause));
  }

  /** The app's hooks first, then each blueprint's, in the order they were registered. */
  static List<Hook> inward(List<Scope> scopes, HookKind kind) {
    if (scopes.size() == 1) {
      return scopes.get(0).hooks(kind);
    }
    List<Hook> hooks = new ArrayList<>();
    scopes.forEach(scope -> hooks.addAll(scope.hooks(kind)));
    return hooks;
  }

  /** The same way backwards: what was opened last is closed first. */
  private static List<Hook> outward(List<Scope> scopes, HookKind kind) {
    List<Hook> hooks = inward(scopes, kind);
    if (hooks.size() > 1) {
      hooks = new ArrayList<>(hooks);
      Collections.reverse(hooks);
    }
    return hooks;
  }
}
