package dev.reqtrace.tracer.internal.cli;

import dev.reqtrace.tracer.internal.export.Destination;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.json.Recording;
import dev.reqtrace.tracer.internal.load.LiveApp;
import dev.reqtrace.tracer.internal.load.Poller;
import dev.reqtrace.tracer.internal.mask.Masking;
import dev.reqtrace.tracer.internal.record.RecentTraces;
import dev.reqtrace.tracer.internal.record.TracedApp;
import dev.reqtrace.tracer.internal.serve.Printout;
import dev.reqtrace.tracer.internal.serve.TracingServer;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.trace.Trace;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Serves an app at 127.0.0.1, prints each request's tree, and runs the viewer. The app reloads when it is saved.",
    footer = {
      "  reqtrace serve",
      "  reqtrace serve app.py --open",
      "  reqtrace serve app.py --port 9000",
      "  reqtrace serve chat --quiet --record day.jsonl"
    })
final class ServeCommand extends Subcommand {
  /**
   * After this many good writes, a full disk is reported again. One is too few: a small trace may
   * still fit.
   */
  private static final int WRITES_UNTIL_RECOVERED = 10;

  @Parameters(arity = "0..1", paramLabel = "APP", description = AppOptions.APP)
  @Nullable String named;

  @Mixin AppOptions app = new AppOptions();

  @Option(names = "--port", paramLabel = "N", description = "Default: 8080. 0 takes any free port.")
  int port = TracingServer.DEFAULT_PORT;

  @Option(names = "--viewer-port", paramLabel = "N", description = "Default: any free port.")
  int viewerPort;

  @Option(names = "--quiet", description = "Do not print trees.")
  boolean quiet;

  @Option(names = "--brief", description = BRIEF)
  boolean brief;

  @Mixin FullOption full = new FullOption();

  @Option(names = "--open", description = "Open the app in your browser.")
  boolean open;

  @Option(names = "--no-toolbar", description = "Do not add the bar to pages in the browser.")
  boolean noToolbar;

  @Option(names = "--no-trace", description = "Only serve: no traces and no viewer.")
  boolean noTrace;

  @Option(
      names = "--record",
      paramLabel = "FILE",
      description = "Append each trace as one line of JSON.")
  @Nullable String record;

  @Option(names = "--reveal", description = REVEAL)
  boolean reveal;

  private final AtomicInteger recordedSinceFailure = new AtomicInteger(WRITES_UNTIL_RECOVERED);

  @Override
  int run(Console console) {
    if (noTrace && record != null) {
      throw new UserError("--record needs traces, so it cannot be used with --no-trace");
    }
    Out out = console.outIgnoringErrors();
    Out err = console.err();
    LiveApp live = new LiveApp(app.spec(named), console.folder, app.python(console), err);
    Supplier<TracedApp> current = () -> live.forRequest(out, err);
    CountDownLatch stop = new CountDownLatch(1);
    CountDownLatch stopped = new CountDownLatch(1);
    Poller poller = new Poller(() -> live.upToDate(out, err));
    try (live;
        poller;
        Recording recording =
            record == null ? null : recordTo(Disk.path(console.folder, record), live);
        TracingServer serving =
            noTrace
                ? TracingServer.untraced(current, port)
                : traced(current, live, recording, console)) {
      // Ctrl-C lets the requests under way end, and the recording with them.
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () -> {
                    stop.countDown();
                    await(stopped);
                  }));
      serving.announce(live.current().name(), out);
      out.say(Style.Ink.DIM, "Ctrl-C stops.");
      if (open) {
        Desktop.browse(serving.url(), console.environment, err);
      }
      await(stop);
    } finally {
      stopped.countDown();
    }
    return 0;
  }

  private static Recording recordTo(Path file, LiveApp live) {
    Destination.checkUnused(file, live.inputs());
    return new Recording(file);
  }

  private TracingServer traced(
      Supplier<TracedApp> current, LiveApp live, @Nullable Recording recording, Console console) {
    RecentTraces recent = new RecentTraces();
    Out out = console.outIgnoringErrors();
    return TracingServer.traced(
        current,
        live::warning,
        port,
        viewerPort,
        recent,
        reveal,
        !noToolbar,
        (recorder, wire, link) -> {
          Trace trace = recorder.record(wire);
          recent.add(trace);
          if (recording != null || !quiet) {
            Trace shown = Masking.unless(reveal).apply(trace);
            if (recording != null) {
              append(recording, shown, console.err());
            }
            if (!quiet) {
              Printout.print(shown, full.extent(), brief, link, out);
            }
          }
          return trace;
        });
  }

  /**
   * A full disk is reported once, not at every request, and recording resumes when there is room.
   */
  private void append(Recording recording, Trace trace, Out err) {
    try {
      recording.append(trace);
      recordedSinceFailure.updateAndGet(count -> Math.min(count + 1, WRITES_UNTIL_RECOVERED));
    } catch (UserError e) {
      if (recordedSinceFailure.getAndSet(0) == WRITES_UNTIL_RECOVERED) {
        err.verbatim(
            Style.Ink.RED,
            "reqtrace: " + e.getMessage() + ". Earlier traces are safe; the server keeps running.");
      }
    }
  }

  private static void await(CountDownLatch latch) {
    try {
      latch.await();
    } catch (InterruptedException e) {
      return; // An interrupt means stop, too.
    }
  }
}
