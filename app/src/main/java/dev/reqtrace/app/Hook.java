package dev.reqtrace.app;

import static java.util.Objects.requireNonNull;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Source;
import dev.reqtrace.app.events.Step;
import org.jspecify.annotations.Nullable;

/** A function that the app registered for the framework to call. */
final class Hook {
  /** Every kind of hook in one shape. The argument is the response, the error, and so on. */
  interface Body {
    @Nullable Object run(Ctx ctx, @Nullable Object argument) throws Exception;

    static Body of(Action action) {
      return (ctx, unused) -> {
        action.run(ctx);
        return null;
      };
    }

    static Body of(Handler handler) {
      return (ctx, unused) -> handler.handle(ctx);
    }

    static Body of(Processor processor) {
      return (ctx, next) -> processor.process(ctx, (Processor.Next) requireNonNull(next));
    }

    static Body of(AfterHook hook) {
      return (ctx, response) -> hook.after(ctx, (Response) requireNonNull(response));
    }

    static Body of(TeardownHook hook) {
      return (ctx, error) -> {
        hook.teardown(ctx, (Throwable) error);
        return null;
      };
    }

    static Body of(Signal.Receiver receiver) {
      return (ctx, payload) -> {
        receiver.receive(ctx, payload);
        return null;
      };
    }

    static <E extends Exception> Body of(Class<E> type, ErrorHandler<E> handler) {
      return (ctx, error) -> handler.handle(ctx, type.cast(requireNonNull(error)));
    }
  }

  final HookKind kind;
  final Source source = Source.caller();
  final Step step;
  final Body body;

  /** What it is for: a status, an exception class or a signal. For middleware, the middleware. */
  final @Nullable Object key;

  volatile boolean enabled = true;

  Hook(HookKind kind, @Nullable String name, @Nullable Object key, Body body) {
    this.kind = kind;
    this.key = key;
    this.body = body;
    Kind whose = kind == HookKind.SESSIONS ? Kind.STEP : Kind.CALL;
    step = new Step(whose, name != null ? name : source.toString(), kind.role, source);
  }

  String name() {
    return step.name();
  }

  String label() {
    if (key instanceof Class<?> type) {
      return type.getSimpleName();
    }
    return key instanceof Integer || key instanceof Signal ? key.toString() : "";
  }
}
