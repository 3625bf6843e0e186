package dev.reqtrace.tracer.internal.debug;

import dev.reqtrace.app.CookieJar;
import dev.reqtrace.app.Request;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.record.CookieClient;
import dev.reqtrace.tracer.internal.record.Recorder;
import dev.reqtrace.tracer.internal.record.TracedApp;
import dev.reqtrace.tracer.internal.request.Pages;
import dev.reqtrace.tracer.trace.Trace;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;

/**
 * Runs requests on threads other than the user's, so that a stuck one can be stopped. Like a server
 * it reuses its threads, so what a request leaves behind is there for the next to find.
 */
public final class Runner implements AutoCloseable {
  private static final Duration GRACE = Duration.ofSeconds(3);

  private final Deque<BlockingQueue<Runnable>> idle = new ArrayDeque<>();
  private final List<Thread> threads = new ArrayList<>();
  private final Pages pages = new Pages();
  private final Duration timeout;
  private final Consumer<String> tell;

  /**
   * A request that neither pauses nor ends within the timeout is stopped, and {@code tell} told.
   */
  public Runner(Duration timeout, Consumer<String> tell) {
    this.timeout = timeout;
    this.tell = tell;
  }

  /** The last page that each jar's requests were answered with. */
  public Pages pages() {
    return pages;
  }

  /** Runs a request to its end. */
  public Trace trace(TracedApp app, Request request, CookieJar jar) {
    LiveRun run = LiveRun.straight();
    start(run, app, request, jar, false);
    return await(run);
  }

  /** {@code asItIs} sends the request without adding the jar's cookies. */
  synchronized void start(
      LiveRun run, TracedApp app, Request request, CookieJar jar, boolean asItIs) {
    BlockingQueue<Runnable> inbox = idle.isEmpty() ? newThread() : idle.pop();
    inbox.add(
        () -> {
          try {
            Trace trace =
                CookieClient.send(
                    request,
                    jar,
                    (sent, wire) ->
                        run.run(
                            new Recorder(app, asItIs ? request : sent),
                            pages.watch(jar, request, wire)));
            release(inbox);
            run.finish(trace);
          } catch (Throwable bug) {
            run.crash(bug);
          }
        });
  }

  private synchronized void release(BlockingQueue<Runnable> inbox) {
    idle.push(inbox);
  }

  private BlockingQueue<Runnable> newThread() {
    BlockingQueue<Runnable> inbox = new LinkedBlockingQueue<>();
    Thread thread = new Thread(() -> work(inbox), "worker-" + (threads.size() + 1));
    thread.setDaemon(true);
    thread.start();
    threads.add(thread);
    return inbox;
  }

  private static void work(BlockingQueue<Runnable> inbox) {
    try {
      while (true) {
        inbox.take().run();
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  /** Waits for the run to pause or end. Ctrl-C, which interrupts the caller, stops the run. */
  Trace await(LiveRun run) {
    try {
      Trace trace = run.await(timeout);
      return trace != null ? trace : stop(run, "No answer after " + timeout.toSeconds() + " s");
    } catch (InterruptedException ctrlC) {
      return stop(run, "Interrupted");
    }
  }

  private Trace stop(LiveRun run, String why) {
    String where = run.running();
    try {
      run.interrupt();
      Trace trace = run.await(GRACE);

      if (trace != null) {
        tell.accept(why + ": stopped in " + where + ".");
        return trace;
      }
    } catch (InterruptedException again) {
      // A second Ctrl-C: do not wait any longer.
    }
    throw new UserError(
        why + ": " + where + " does not stop, so its thread keeps running, without teardown");
  }

  @Override
  public synchronized void close() {
    threads.forEach(Thread::interrupt);
  }
}
