package dev.reqtrace.app;

/** A hook that has nothing to return. It can stop a request only by throwing. */
@FunctionalInterface
public interface Action {
  /** Does the hook's work. */
  void run(Ctx ctx) throws Exception;
}
