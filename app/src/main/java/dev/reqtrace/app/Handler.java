package dev.reqtrace.app;

import org.jspecify.annotations.Nullable;

/** A function that may answer a request. */
@FunctionalInterface
public interface Handler {
  /** Returns text, bytes, a map or list, a stream or a {@link Response}; null for no answer. */
  @Nullable Object handle(Ctx ctx) throws Exception;
}
