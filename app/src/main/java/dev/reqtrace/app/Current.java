package dev.reqtrace.app;

/**
 * The current request, session, app and {@code g}, for code that was not handed a {@link Ctx}. Each
 * looks at the top of this thread's stack of contexts, and fails if there is none.
 */
public final class Current {
  private Current() {}

  /** Whether this thread is inside a request. */
  public static boolean inRequest() {
    return Contexts.ofThisThread().top(true) != null;
  }

  /** The context of the request that this thread is working on. */
  public static Ctx ctx() {
    return top(true);
  }

  /** The request that this thread is working on. */
  public static Request request() {
    return ctx().request();
  }

  /** The session of the current request. */
  public static Session session() {
    return ctx().session();
  }

  /** The app of the innermost app context. */
  public static App app() {
    return top(false).app;
  }

  /** The {@code g} of the innermost app context. */
  public static Values g() {
    return top(false).g();
  }

  private static Ctx top(boolean isRequest) {
    Ctx ctx = Contexts.ofThisThread().top(isRequest);
    if (ctx == null) {
      throw Contexts.outside(isRequest ? "request" : "app");
    }
    return ctx;
  }
}
