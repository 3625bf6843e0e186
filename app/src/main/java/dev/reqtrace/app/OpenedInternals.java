package dev.reqtrace.app;

import dev.reqtrace.app.events.Listener;
import dev.reqtrace.app.events.Source;
import dev.reqtrace.app.internal.http.Chunks;
import dev.reqtrace.app.internal.http.Codec;
import dev.reqtrace.app.internal.http.Internals;
import dev.reqtrace.app.internal.http.RawHead;
import dev.reqtrace.app.internal.lifecycle.Exchange;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Opens the package-private members of the values here to the engine's rooms. */
final class OpenedInternals implements Internals {
  @Override
  public Headers newHeaders() {
    return new Headers();
  }

  @Override
  public Headers addTrusted(Headers headers, String name, String value) {
    return headers.addTrusted(name, value);
  }

  @Override
  public Headers addAll(Headers headers, Headers more) {
    return headers.addAll(more);
  }

  @Override
  public RawHead raw(Headers headers) {
    if (headers.raw == null) {
      headers.raw = new RawHead();
    }
    return headers.raw;
  }

  @Override
  public int version(Headers headers) {
    return headers.version;
  }

  @Override
  public Request newRequest(String method, String target, Headers headers, byte[] body) {
    return new Request(method, target, headers, body);
  }

  @Override
  public Request below(Request request, String prefix) {
    return request.copy(prefix, request.id);
  }

  @Override
  public String homepath(Request request) {
    return request.homepath;
  }

  @Override
  public Request withId(Request request, long id) {
    return request.copy("", id);
  }

  @Override
  public long id(Request request) {
    return request.id;
  }

  @Override
  public Response rawResponse(Object body) {
    return new Response(body);
  }

  @Override
  public @Nullable Chunks chunks(Response response) {
    return response.chunks;
  }

  @Override
  public ByteBuffer wholeBody(Response response) {
    return ByteBuffer.wrap(response.bytes);
  }

  @Override
  public boolean hasOwnStatus(Response response) {
    return response.hasOwnStatus;
  }

  @Override
  public HttpError httpError(int status, @Nullable Throwable cause) {
    return new HttpError(status, null, cause, false);
  }

  @Override
  public void serve(Gateway gateway, Request request, Wire wire, Listener listener) {
    Exchange exchange = new Exchange(listener);
    exchange.serve(given -> exchange.handleWith(gateway, given), request, wire);
  }

  @Override
  public SetupError setupError(Source at, String problem) {
    return new SetupError(at, problem);
  }

  @Override
  public Request readWith(Request request, Codec codec, int bodyLimit) {
    return request.readWith(codec, bodyLimit);
  }

  @Override
  public @Nullable Response response(HttpError error) {
    return error.response;
  }

  @Override
  public HttpError refusal(int status, String text) {
    return new HttpError(status, text, null, true);
  }
}
