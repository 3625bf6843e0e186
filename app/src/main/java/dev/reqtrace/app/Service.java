package dev.reqtrace.app;

/** What a {@link Server} or {@link Client} hands requests to: an app, or a tracer around one. */
@FunctionalInterface
public interface Service {
  /** Answers the request on the wire. */
  void serve(Request request, Wire wire);
}
