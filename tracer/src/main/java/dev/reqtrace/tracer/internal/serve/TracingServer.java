package dev.reqtrace.tracer.internal.serve;

import static java.util.Objects.requireNonNull;

import dev.reqtrace.app.Headers;
import dev.reqtrace.app.Server;
import dev.reqtrace.app.Service;
import dev.reqtrace.app.Wire;
import dev.reqtrace.app.events.Listener;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.record.RecentTraces;
import dev.reqtrace.tracer.internal.record.Recorder;
import dev.reqtrace.tracer.internal.record.TracedApp;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.viewer.Viewer;
import dev.reqtrace.tracer.trace.Trace;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An app on a loopback port with each request traced, and the viewer on a port beside it. */
public final class TracingServer implements AutoCloseable {
  public static final int DEFAULT_PORT = 8080;
  private static final String LINK_HEADER = "Reqtrace-Url";

  /** Runs one request through its recorder and then prints or keeps the trace. */
  public interface Tracing {
    /** The link leads to the trace in the viewer. */
    Trace trace(Recorder recorder, Wire wire, String link);
  }

  private final Server server;
  private final @Nullable Server viewer;

  private TracingServer(Server server, @Nullable Server viewer) {
    this.server = server;
    this.viewer = viewer;
  }

  public static TracingServer untraced(Supplier<TracedApp> app, int port) {
    return new TracingServer(
        listen((request, wire) -> app.get().serve(request, wire, Listener.NONE), port), null);
  }

  /**
   * The viewer shows {@code traces}, to which {@code tracing} is expected to add. The bar shows
   * {@code appWarning} first, unless it is empty.
   */
  public static TracingServer traced(
      Supplier<TracedApp> app,
      Supplier<String> appWarning,
      int port,
      int viewerPort,
      RecentTraces traces,
      boolean reveal,
      boolean hasToolbar,
      Tracing tracing) {
    AtomicReference<String> appUrl = new AtomicReference<>("");
    Server viewer =
        listen(Viewer.service(traces, reveal, () -> requireNonNull(appUrl.get())), viewerPort);
    String linkStart = url(viewer) + "#";
    Toolbar toolbar = new Toolbar(linkStart, traces, reveal);
    try {
      Service service =
          (request, wire) -> {
            Recorder recorder = new Recorder(app.get(), request);
            String link = linkStart + recorder.id();
            if (hasToolbar && PageWire.isNavigation(request)) {
              PageWire page = new PageWire(wire);
              Trace trace = tracing.trace(recorder, new Linking(page, link), link);
              page.end(() -> toolbar.script(trace, appWarning.get()));
            } else {
              tracing.trace(recorder, new Linking(wire, link), link);
            }
          };
      Server server = listen(service, port);
      appUrl.set(url(server));
      return new TracingServer(server, viewer);
    } catch (UserError e) {
      viewer.close();
      throw e;
    }
  }

  private static Server listen(Service service, int port) {
    if (port < 0 || port > 65_535) {
      throw new UserError("a port is a number from 0 to 65535, not " + port);
    }
    try {
      return Server.start(service, port);
    } catch (IOException e) {
      throw new UserError(e.getMessage() + ". Choose another port, or 0 for any free one.", e);
    }
  }

  private static String url(Server server) {
    return "http://127.0.0.1:" + server.port() + "/";
  }

  /** The app's address. */
  public String url() {
    return url(server);
  }

  public void announce(String appName, Out out) {
    out.verbatim(
        Style.Ink.PLAIN,
        "Serving "
            + appName
            + " at "
            + url(server)
            + (viewer == null ? "" : "\nViewer at " + url(viewer)));
  }

  @Override
  public void close() {
    try (viewer) {
      server.close();
    }
  }

  /** Adds the link on the way out, so that neither the app nor the trace sees it. */
  private record Linking(Wire wire, String url) implements Wire {
    @Override
    public void head(int status, Headers headers) throws IOException {
      wire.head(status, headers.add(LINK_HEADER, url));
    }

    @Override
    public void write(ByteBuffer bytes, boolean last) throws IOException {
      wire.write(bytes, last);
    }

    @Override
    public void abort(Throwable cause) {
      wire.abort(cause);
    }
  }
}
