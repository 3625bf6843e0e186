package dev.reqtrace.tracer.internal.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reqtrace.app.CookieJar;
import dev.reqtrace.app.Headers;
import dev.reqtrace.app.Request;
import dev.reqtrace.app.Response;
import dev.reqtrace.app.Server;
import dev.reqtrace.app.Wire;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.record.CookieClient;
import dev.reqtrace.tracer.internal.record.Recorder;
import dev.reqtrace.tracer.internal.record.TracedApp;
import dev.reqtrace.tracer.internal.request.Pages;
import dev.reqtrace.tracer.trace.Trace;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;

/** One request sent through Jetty on a loopback socket, with the text that crossed it. */
record RawExchange(String sent, String received, Trace trace) {
  private static final int TIMEOUT_SECONDS = 10;
  private static final int MAX_SHOWN_BYTES = 16 << 10;

  /** The jar's cookies are sent along, and it takes those that come back. */
  static RawExchange over(TracedApp app, Request request, CookieJar jar, Pages pages) {
    return CookieClient.send(
        request,
        jar,
        (sent, toJar) ->
            exchange(
                app,
                sent.withHeader("Connection", "close"),
                toJar,
                wire -> pages.watch(jar, request, wire)));
  }

  private static RawExchange exchange(
      TracedApp app, Request request, Wire toJar, UnaryOperator<Wire> watched) {
    StringBuilder head =
        new StringBuilder(request.method() + " " + request.target() + " HTTP/1.1\r\n");
    request
        .headers()
        .forEach(header -> head.append(header.name() + ": " + header.value() + "\r\n"));
    head.append("\r\n");
    byte[] body = new byte[request.body().remaining()];
    request.body().get(body);
    CompletableFuture<Trace> trace = new CompletableFuture<>();
    try (Server server =
            Server.start(
                (arrived, wire) ->
                    trace.complete(new Recorder(app, arrived).record(watched.apply(wire))),
                0);
        Socket socket =
            new Socket(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), server.port())) {
      socket.setSoTimeout(TIMEOUT_SECONDS * 1000);
      socket.getOutputStream().write(head.toString().getBytes(UTF_8));
      socket.getOutputStream().write(body);
      String received = new String(socket.getInputStream().readNBytes(MAX_SHOWN_BYTES), UTF_8);
      socket.shutdownInput();
      Trace traced = trace.completeOnTimeout(null, 1, TimeUnit.SECONDS).join();
      if (traced == null) {
        throw new UserError(
            "the app's answer was not complete; the server said: "
                + received.lines().findFirst().orElse("nothing"));
      }
      Headers headers = Response.of("").headers();
      traced.response().headers().forEach(header -> headers.add(header.name(), header.value()));
      toJar.head(traced.status(), headers);
      return new RawExchange(head + request.text(), received, traced);
    } catch (IOException e) {
      throw new UserError("the exchange on the socket failed: " + e.getMessage(), e);
    }
  }
}
