package dev.reqtrace.app;

import org.jspecify.annotations.Nullable;

/** A function wrapped around others: one layer of the onion, or a decorator of one route. */
@FunctionalInterface
public interface Processor {
  /** Everything further in. */
  @FunctionalInterface
  interface Next {
    /** Runs it and returns its result, which is not a response yet. */
    @Nullable Object run() throws Exception;
  }

  /** Returns the result of {@code next.run()}, or an answer of its own. */
  @Nullable Object process(Ctx ctx, Next next) throws Exception;
}
