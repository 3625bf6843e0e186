package dev.reqtrace.app;

import org.jspecify.annotations.Nullable;

/** Turns an error into an answer. */
@FunctionalInterface
public interface ErrorHandler<E extends Exception> {
  /** Returns what a route could. Give a status, or the answer goes out as 200. */
  @Nullable Object handle(Ctx ctx, E error) throws Exception;
}
