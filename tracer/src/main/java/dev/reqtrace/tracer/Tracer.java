package dev.reqtrace.tracer;

import dev.reqtrace.app.App;
import dev.reqtrace.app.CookieJar;
import dev.reqtrace.app.Request;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.json.TraceFile;
import dev.reqtrace.tracer.internal.json.TraceJson;
import dev.reqtrace.tracer.internal.load.ModelApp;
import dev.reqtrace.tracer.internal.mask.Masking;
import dev.reqtrace.tracer.internal.record.CookieClient;
import dev.reqtrace.tracer.internal.record.Recorder;
import dev.reqtrace.tracer.internal.record.TracedApp;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.view.Tree;
import dev.reqtrace.tracer.trace.Trace;
import java.io.IOException;
import java.nio.file.Path;

/** Sends requests to an app in this process and returns their traces. Cookies are kept. */
public final class Tracer {
  private final TracedApp app;
  private final CookieJar cookies = new CookieJar();

  /** A new visitor to the app. */
  public Tracer(App app) {
    this.app = new ModelApp("app", app);
  }

  /** Traces a GET. */
  public Trace get(String target) {
    return send(Request.of("GET", target));
  }

  /** Traces any request. Redirects are not followed. */
  public Trace send(Request request) {
    return CookieClient.send(
        request, cookies, (sent, wire) -> new Recorder(app, sent).record(wire));
  }

  /** The call tree, 80 columns wide and without colour. */
  public static String tree(Trace trace) {
    return String.join("\n", new Tree(Style.PLAIN, Tree.Extent.FULL).lines(trace)) + "\n";
  }

  /** The trace as JSON, with passwords and cookies masked. */
  public static String json(Trace trace) {
    return TraceJson.pretty(Masking.apply(trace)).asText();
  }

  /** Reads a trace that was saved as JSON. */
  public static Trace read(Path file) throws IOException {
    try {
      return new TraceFile(file, warning -> {}).only();
    } catch (UserError e) {
      throw new IOException(e.getMessage(), e);
    }
  }
}
