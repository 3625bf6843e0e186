package dev.reqtrace.app;

/** The contract between a server and an application, as WSGI is in Python. */
@FunctionalInterface
public interface Gateway {
  /** Answers a request. A streamed body is produced only later, as it is sent. */
  Response handle(Request request) throws Exception;
}
