package dev.reqtrace.tracer.internal.sketch;

import dev.reqtrace.app.Ctx;
import dev.reqtrace.app.Gateway;
import dev.reqtrace.app.Request;
import dev.reqtrace.app.Response;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The body of one function of a sketch: actions that run in order until one returns. */
public final class Script {
  private final Verbs verbs;
  private final List<Verbs.Verb> actions = new ArrayList<>();

  public Script(Verbs verbs) {
    this.verbs = verbs;
  }

  /** Adds an action, or throws UserError saying what is wrong with it. */
  public void add(String action) {
    actions.add(verbs.parse(action, 0));
  }

  @Nullable Object run(Frame frame) throws Exception {
    for (Verbs.Verb action : actions) {
      if (action.run(frame)) {
        break;
      }
    }
    return frame.result;
  }

  @Nullable Object run(Ctx ctx) throws Exception {
    return run(new Frame(ctx));
  }

  @Nullable Object runWithError(Ctx ctx, @Nullable Throwable error) throws Exception {
    Frame frame = new Frame(ctx);
    frame.error = error;
    return run(frame);
  }

  Response runAsMiddleware(Request request, Gateway next) throws Exception {
    Object result = run(new Frame(request).withNext(() -> next.handle(request)));
    if (result == null) {
      throw new IllegalStateException("middleware must call next or answer by itself");
    }
    return Response.of(result);
  }
}
