package dev.reqtrace.app;

import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.events.Source;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** One thread's stack of contexts. This is how {@link Current} knows which request is meant. */
final class Contexts {
  private static final ThreadLocal<Contexts> OF_THREAD = ThreadLocal.withInitial(Contexts::new);

  /** An app or request context. One pushed by the app itself knows where, and in which request. */
  private record Frame(
      boolean isRequest, Ctx ctx, @Nullable Source pushedAt, @Nullable Exchange during) {}

  private final List<Frame> frames = new ArrayList<>();
  private int version;

  static Contexts ofThisThread() {
    return OF_THREAD.get();
  }

  /** Pushes a request context, on top of an app context unless its app already has one. */
  static Ctx push(Ctx ctx) throws Exception {
    Contexts stack = ofThisThread();
    Ctx outer = stack.top(false);
    if (outer != null && outer.app.equals(ctx.app)) {
      ctx.g = outer.g;
      ctx.inApp = true;
      ctx.reporter.summary("request; the app context and its g were already there");
    } else {
      ctx.reporter.summary("app, request");
      stack.pushApp(new Frame(false, ctx, null, ctx.exchangeEvenIfOver()));
    }
    stack.add(new Frame(true, ctx, null, ctx.exchangeEvenIfOver()));
    ctx.inRequest = true;
    return ctx;
  }

  /** Pushes an app context of the app's own making. */
  static void pushApp(Ctx ctx, Source at) throws Exception {
    Contexts stack = ofThisThread();
    Ctx request = stack.top(true);
    stack.pushApp(new Frame(false, ctx, at, request == null ? null : request.exchangeEvenIfOver()));
  }

  private void pushApp(Frame frame) throws Exception {
    add(frame);
    frame.ctx.inApp = true;
    frame.ctx.ownsAppContext = true;
    frame.ctx.hooks.signal(Signal.APPCONTEXT_PUSHED, null);
  }

  private void add(Frame frame) {
    frames.add(frame);
    version++;
  }

  static void popRequest(Ctx ctx) {
    ofThisThread().remove(true, ctx);
    ctx.inRequest = false;
  }

  static void popApp(Ctx ctx) {
    Contexts stack = ofThisThread();
    stack.remove(false, ctx);
    ctx.inApp = false;
    ctx.reporter.summary(ctx.ownsAppContext ? "request, app" : "request");
    Exchange exchange = ctx.exchangeEvenIfOver();
    for (Frame frame : stack.frames) {
      if (exchange != null && exchange.equals(frame.during)) {
        ctx.reporter.trap("the app context from " + frame.pushedAt + " was never closed");
      }
    }
    if (ctx.ownsAppContext) {
      ctx.hooks.signalInTeardown(Signal.APPCONTEXT_POPPED, null);
    }
  }

  private void remove(boolean isRequest, Ctx ctx) {
    for (int i = frames.size() - 1; i >= 0; i--) {
      if (frames.get(i).isRequest == isRequest && frames.get(i).ctx.equals(ctx)) {
        frames.remove(i);
        version++;
        return;
      }
    }
  }

  /** Removes the contexts whose request is over, and says what they were. */
  static List<String> dropLeftovers() {
    Contexts stack = ofThisThread();
    List<String> dropped = new ArrayList<>(0);
    for (Iterator<Frame> all = stack.frames.iterator(); all.hasNext(); ) {
      Frame frame = all.next();
      if (frame.during != null && frame.during.over) {
        all.remove();
        stack.version++;
        frame.ctx.inApp = false;
        String held =
            frame.ctx.g.asMap().keySet().stream().map(key -> ", g." + key).collect(joining());
        dropped.add(
            "an app context left by " + frame.during.request + " (" + frame.pushedAt + held + ")");
      }
    }
    return dropped;
  }

  /** The innermost request context, or the innermost app context. */
  @Nullable Ctx top(boolean isRequest) {
    for (int i = frames.size() - 1; i >= 0; i--) {
      if (frames.get(i).isRequest == isRequest) {
        return frames.get(i).ctx;
      }
    }
    return null;
  }

  int version() {
    return version;
  }

  /** Bottom first, or null if the stack is empty. */
  @Nullable String describe() {
    if (frames.isEmpty()) {
      return null;
    }
    StringJoiner names = new StringJoiner(", ");
    frames.forEach(frame -> names.add(frame.isRequest ? "request" : "app"));
    return names.toString();
  }

  static IllegalStateException outside(String kind) {
    return new IllegalStateException(
        "working outside of "
            + (kind.equals("app") ? "an app" : "a request")
            + " context. A context lasts from load to teardown, on one thread. In a stream use"
            + " ctx.keepContext(…); outside any request use app.pushContext().");
  }
}
