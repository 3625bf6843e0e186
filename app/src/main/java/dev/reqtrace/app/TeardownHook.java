package dev.reqtrace.app;

import org.jspecify.annotations.Nullable;

/** A hook that runs at the end, whatever happened. The place to close what was opened. */
@FunctionalInterface
public interface TeardownHook {
  /** The error is one that no handler answered, or null. */
  void teardown(Ctx ctx, @Nullable Throwable error) throws Exception;
}
