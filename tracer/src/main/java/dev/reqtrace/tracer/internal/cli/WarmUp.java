package dev.reqtrace.tracer.internal.cli;

import dev.reqtrace.app.CookieJar;
import dev.reqtrace.app.Request;
import dev.reqtrace.tracer.internal.debug.Runner;
import dev.reqtrace.tracer.internal.export.Format;
import dev.reqtrace.tracer.internal.load.LiveApp;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.trace.Trace;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * Most of a short command's time goes on Java loading and linking code that then runs once. While
 * Python imports an app, Java has nothing to do, so it takes a trace of its own through that code.
 */
final class WarmUp implements Runnable {
  @Override
  public void run() {
    try (LiveApp live = new LiveApp("flask-starter", Path.of(""));
        Runner runner = new Runner(Duration.ofSeconds(10), message -> {})) {
      Trace trace =
          runner.trace(
              live.current(), Request.of("GET", "/items/1?token=0123456789"), new CookieJar());
      Format.TREE.of(trace, List.of(), false, Style.PLAIN).asText();
    }
  }
}
