package dev.reqtrace.app.internal.http;

import dev.reqtrace.app.Gateway;
import dev.reqtrace.app.Headers;
import dev.reqtrace.app.HttpError;
import dev.reqtrace.app.Request;
import dev.reqtrace.app.Response;
import dev.reqtrace.app.SetupError;
import dev.reqtrace.app.Wire;
import dev.reqtrace.app.events.Listener;
import dev.reqtrace.app.events.Source;
import java.lang.reflect.Constructor;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What the engine may do with the public values, and an app may not. Java cannot open a member to
 * some packages only, so the public package implements this and the rooms call it.
 */
public interface Internals {
  Internals INTERNALS = load();

  Headers newHeaders();

  /** Adds a header without the checks that the app's own text gets. */
  Headers addTrusted(Headers headers, String name, String value);

  Headers addAll(Headers headers, Headers more);

  /** A counter that goes up at every change. */
  int version(Headers headers);

  RawHead raw(Headers headers);

  Request newRequest(String method, String target, Headers headers, byte[] body);

  /** A copy with this prefix moved from its path to its homepath. */
  Request below(Request request, String prefix);

  String homepath(Request request);

  /**
   * A copy whose cookies and fields are decoded in this way, and whose body is a 413 past the
   * limit.
   */
  Request readWith(Request request, Codec codec, int bodyLimit);

  /** The response that the error was given to answer with, if any. */
  @Nullable Response response(HttpError error);

  /** A copy with this id, which all further copies keep. */
  Request withId(Request request, long id);

  /** 0 for a request that has not come in through a server or client. */
  long id(Request request);

  /** A response of text, bytes or chunks, without a Content-Type. */
  Response rawResponse(Object body);

  @Nullable Chunks chunks(Response response);

  ByteBuffer wholeBody(Response response);

  boolean hasOwnStatus(Response response);

  /** An HttpError of the framework's own. It has no stack trace, which would be of no use. */
  HttpError httpError(int status, @Nullable Throwable cause);

  /**
   * An HttpError whose constructor does not set web.py's status, since the tracer may cause and
   * catch it while it reads a request.
   */
  HttpError refusal(int status, String text);

  /** Serves a request with a gateway that is no app of this framework. */
  void serve(Gateway gateway, Request request, Wire wire, Listener listener);

  SetupError setupError(Source at, String problem);

  private static Internals load() {
    try {
      Constructor<?> constructor =
          Class.forName("dev.reqtrace.app.OpenedInternals").getDeclaredConstructor();
      constructor.setAccessible(true);
      return (Internals) constructor.newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the framework's jar is incomplete", e);
    }
  }
}
