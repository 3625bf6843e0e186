package dev.reqtrace.app;

import dev.reqtrace.app.events.Stage;
import dev.reqtrace.app.events.Step;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** An app's processors: each gets the request on the way in and the result on the way out. */
final class Onion {
  private static final Step DEFER = Step.of("wait for stream");

  /** What an unload layer does on the way out. */
  interface Unload {
    void run() throws Exception;
  }

  private final Ctx ctx;
  private final App app;
  private final List<Hook> layers;
  private final Callable<@Nullable Object> centre;

  /** The deepest layer entered so far, or already reported as skipped. */
  private int reached = -1;

  Onion(Ctx ctx, App app, Callable<@Nullable Object> centre) {
    this.ctx = ctx;
    this.app = app;
    this.layers = app.hooks(HookKind.PROCESSOR);
    this.centre = centre;
  }

  @Nullable Object run() throws Exception {
    return from(0);
  }

  private @Nullable Object from(int index) throws Exception {
    reached = Math.max(reached, index);
    return app.dialect.runLayer(ctx, app, index == layers.size() ? centre : () -> layer(index));
  }

  private @Nullable Object layer(int index) throws Exception {
    Hook hook = layers.get(index);
    Processor.Next next = () -> from(index + 1);
    if (ctx.hooks.skipIfDisabled(hook)) {
      return next.run();
    }
    Object result;
    try {
      result = enter(hook, next);
    } catch (Throwable error) {
      skipInside(index, hook.name() + " threw first");
      throw error;
    }
    skipInside(index, hook.name() + " answered without calling next");
    return result;
  }

  private @Nullable Object enter(Hook hook, Processor.Next next) throws Exception {
    return switch (hook.kind) {
      case LOAD_HOOK -> {
        ctx.hooks.ignoringResult(hook);
        yield next.run();
      }
      case UNLOAD_HOOK ->
          thenUnload(
              ctx,
              next::run,
              hook,
              () -> ctx.reporter.unabortable(() -> ctx.hooks.call(hook, null)));
      case SESSIONS -> ctx.reporter.step(hook.step, () -> hook.body.run(ctx, next));
      default -> ctx.hooks.call(hook, next);
    };
  }

  private void skipInside(int index, String reason) {
    if (reached > index) {
      return;
    }
    reached = layers.size();
    String cause = layers.get(index).name();
    for (Hook inner : layers.subList(index + 1, layers.size())) {
      ctx.reporter.skip(inner.step, reason, cause);
    }
    ctx.reporter.skip(Stage.MATCH, reason, cause);
    ctx.reporter.skip(Stage.DELEGATE, reason, cause);
  }

  /** Runs the inner layers and then, even after an error, the unload. A stream puts it off. */
  static @Nullable Object thenUnload(
      Ctx ctx, Callable<@Nullable Object> inner, @Nullable Hook hook, Unload unload)
      throws Exception {
    Object result;
    try {
      result = inner.call();
    } catch (Throwable error) {
      unload.run();
      throw error;
    }
    Chunks chunks = Chunks.of(result);
    if (chunks == null) {
      unload.run();
      return result;
    }
    chunks.atEnd(unload, hook == null ? null : hook.step);
    ctx.exchange().request.trip().willClose(chunks);
    if (hook != null) {
      ctx.reporter.run(
          DEFER, () -> ctx.reporter.summary(hook.name() + " will run after the last chunk"));
    }
    return result instanceof Response ? result : chunks;
  }
}
