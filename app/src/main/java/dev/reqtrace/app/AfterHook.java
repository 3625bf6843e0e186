package dev.reqtrace.app;

import org.jspecify.annotations.Nullable;

/** A hook that sees the response before it is sent. */
@FunctionalInterface
public interface AfterHook {
  /** Returns the response, changed or not, or another in its place. */
  @Nullable Object after(Ctx ctx, Response response) throws Exception;
}
