package dev.reqtrace.app;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.events.Listener;
import dev.reqtrace.app.events.Stage;
import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.Describe;
import dev.reqtrace.app.internal.Http;
import dev.reqtrace.app.internal.Reporter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One request's way in through the middleware and its response's way out to the client. */
final class Trip {
  private static final Step SEND = Step.of("send");
  private static final Step CHUNK = Step.of("next chunk");

  /** Nothing is written for HEAD, so nothing would tell an endless stream that the client left. */
  private static final int MAX_UNSENT_CHUNKS = 10_000;

  /** Teardown that waits for the body. It is given the stream's error, and says if it went well. */
  interface Deferred {
    boolean run(@Nullable Throwable error);
  }

  final Reporter reporter;

  private final Set<Chunks> streams = new LinkedHashSet<>(0);
  private final List<Deferred> afterBody = new ArrayList<>(0);
  private boolean sending;
  private boolean started;
  private long sent;

  Trip(Listener listener) {
    reporter = new Reporter(listener);
  }

  /** Whether the response has left the app, so that its headers can no longer change. */
  boolean isSending() {
    return sending;
  }

  void willClose(Chunks chunks) {
    streams.add(chunks);
  }

  void afterBody(Deferred teardown) {
    afterBody.add(teardown);
  }

  void run(App app, Request request, Wire wire) {
    Response response;
    try {
      boolean tooLarge =
          request.size()
              > Math.min(
                  Request.MAX_BODY_BYTES,
                  app.config().get("MAX_CONTENT_LENGTH", Integer.MAX_VALUE));
      response = tooLarge ? Response.error(413, null) : app.handle(request.on(this));
      if (tooLarge) {
        reporter.skipUnreached(Stage.TEARDOWN, "the request's body is too large", null);
      }
    } catch (HttpError error) {
      response = Response.error(error.status(), error.text());
      response.headers().addAll(error.headers());
    } catch (Throwable error) {
      response = Response.error(500, null);
    }
    Response answer = response;
    sending = true;
    reporter.run(SEND, () -> send(request.method(), answer, wire));
  }

  /** Writes the status, the headers and the body. A stream's code runs only now. */
  private void send(String method, Response response, Wire wire) {
    Chunks chunks = response.chunks();
    boolean bodiless = Http.isBodiless(method, response.status());
    Throwable failure = null;
    try {
      if (chunks != null) {
        streams.add(chunks);
        stream(response, chunks, bodiless, wire);
      }
    } catch (Throwable thrown) {
      failure = thrown;
    }
    boolean ok = close(failure) && failure == null;
    try {
      if (!started) {
        whole(ok ? response : Response.error(500, null), method, wire);
      } else if (ok) {
        wire.write(ByteBuffer.allocate(0), true);
        reporter.summary(response.status() + ", " + Describe.count(sent, "byte") + " in chunks");
      } else {
        wire.abort(requireNonNullElse(failure, new IllegalStateException("teardown failed")));
        String why = failure instanceof IOException ? "the client left" : "the stream failed";
        reporter.summary("broken off after " + Describe.count(sent, "byte") + ": " + why);
      }
    } catch (IOException e) {
      wire.abort(e);
      reporter.summary("the client left");
    }
  }

  private void stream(Response response, Chunks chunks, boolean bodiless, Wire wire)
      throws Exception {
    if (chunks.isAbandoned()) {
      reporter.skip(CHUNK, "this response has no body, so its stream never starts", null);
      return;
    }
    Headers headers = response.headers().copy();
    int status = response.status();
    for (int n = 0;
        (!bodiless || n < MAX_UNSENT_CHUNKS)
            && reporter.step(CHUNK, () -> chunks.prepare(reporter));
        n++) {
      if (!started) { // Until there is a first chunk, a failure can still become a 500.
        started = true;
        wire.head(status, headers);
      }
      byte[] chunk = chunks.next();
      if (!bodiless) {
        wire.write(ByteBuffer.wrap(chunk), false);
        sent += chunk.length;
      }
    }
  }

  private void whole(Response response, String method, Wire wire) throws IOException {
    ByteBuffer body = response.wholeBody();
    Headers headers = response.headers().copy().remove("Content-Length");
    if (response.chunks() == null && !Http.isBodiless("GET", response.status())) {
      headers.addTrusted("Content-Length", Integer.toString(body.remaining()));
    }
    if (Http.isBodiless(method, response.status())) {
      body = ByteBuffer.allocate(0);
    }
    if (reporter.on()) {
      reporter.summary(response.status() + ", " + Describe.count(body.remaining(), "byte"));
    }
    wire.head(response.status(), headers);
    wire.write(body, true);
  }

  private boolean close(@Nullable Throwable failure) {
    boolean ok = true;
    for (Chunks chunks : streams) {
      try {
        chunks.close(reporter);
      } catch (Throwable thrown) {
        ok = false;
      }
    }
    for (Deferred teardown : afterBody) {
      ok &= teardown.run(failure);
    }
    return ok;
  }
}
