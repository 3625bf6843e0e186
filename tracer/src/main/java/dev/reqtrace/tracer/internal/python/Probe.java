package dev.reqtrace.tracer.internal.python;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One Python process with the app loaded in it. It hands each frame to the request that it is
 * about.
 */
final class Probe {
  private static final Duration LOAD_TIMEOUT = Duration.ofSeconds(30);

  /** What every request under way gets when the process has ended. */
  static final Channel.Frame GONE = new Channel.Frame(0, List.of(), new byte[0]);

  final Catalog catalog = new Catalog();
  private final Consumer<String> printed;
  private final CompletableFuture<PythonProcess> started = new CompletableFuture<>();
  private final CompletableFuture<Message> loaded = new CompletableFuture<>();
  private final Map<Integer, BlockingQueue<Channel.Frame>> requests = new HashMap<>();
  private final List<String> linesBeforeGreeting = new ArrayList<>();
  private final Thread host;
  private boolean workedAtExit;
  private volatile @Nullable Channel channel;
  private volatile boolean hasGreeted;
  private int lastRequest;
  private boolean isRetired;
  private boolean isGone;

  /**
   * Returns once the app is loaded, or throws. {@code printed} gets what it prints outside
   * requests.
   */
  Probe(Python.Start start, Consumer<String> printed) {
    this.printed = printed;
    // Linux ties the process's life to the thread that started it, so that thread must stay.
    host = new Thread(() -> host(start), "reqtrace-python");
    host.setDaemon(true);
    host.start();
    if (awaitLoad(start.program(), start.spec()) instanceof Message.Failed failed) {
      end(PythonProcess.GRACE);
      throw new LoadFailure(failed.message(), failed.cause(), catalog.fileUse.watched());
    }
  }

  private Message awaitLoad(String python, String spec) {
    try {
      return loaded.get(LOAD_TIMEOUT.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      if (!started.isDone()) {
        return new Message.Failed(
            "cannot run "
                + python
                + ": "
                + (String.valueOf(e.getCause()).contains("error=13")
                        || String.valueOf(e.getCause()).contains("error: 13")
                    ? "it is not a program"
                    : "it was not found")
                + ". A Python app needs Python 3.9 or later; name one with --python PATH",
            LoadFailure.Cause.NO_PYTHON);
      }
      synchronized (linesBeforeGreeting) {
        return new Message.Failed(
            python
                + " "
                + ending()
                + " before "
                + Python.where(spec)
                + " was loaded"
                + (linesBeforeGreeting.isEmpty()
                    ? ""
                    : ": " + linesBeforeGreeting.get(linesBeforeGreeting.size() - 1)),
            hasGreeted ? LoadFailure.Cause.BROKEN : LoadFailure.Cause.NOT_INSTALLED);
      }
    } catch (TimeoutException e) {
      return new Message.Failed(
          python
              + " had not loaded "
              + Python.where(spec)
              + " after "
              + LOAD_TIMEOUT.toSeconds()
              + " s",
          LoadFailure.Cause.BROKEN);
    } catch (InterruptedException e) {
      return new Message.Failed(
          "loading " + Python.where(spec) + " was interrupted", LoadFailure.Cause.BROKEN);
    }
  }

  private void host(Python.Start start) {
    try {
      PythonProcess python = new PythonProcess(start.process(), this::print);
      started.complete(python);
      Channel opened = new Channel(python.process);
      channel = opened;
      opened.sendProbe(start.arguments());
      MessageJson.prepare(); // Meanwhile Python loads the app, which takes longer.
      opened.awaitGreeting();
      synchronized (linesBeforeGreeting) {
        hasGreeted = true;
        linesBeforeGreeting.forEach(printed);
        linesBeforeGreeting.clear();
      }
      while (true) {
        deliver(opened.receive());
      }
    } catch (IOException | RuntimeException end) {
      if (end instanceof JsonProcessingException unknown) {
        print("reqtrace cannot read a message of its probe: " + unknown.getOriginalMessage());
      }
      end(PythonProcess.GRACE);
      synchronized (this) {
        requests.values().forEach(inbox -> inbox.add(GONE));
      }
      loaded.completeExceptionally(end);
    }
  }

  private void deliver(Channel.Frame frame) {
    if (frame.request() != 0) {
      synchronized (this) {
        BlockingQueue<Channel.Frame> inbox = requests.get(frame.request());
        if (inbox != null) {
          inbox.add(frame);
        }
      }
      return;
    }
    for (Message message : frame.messages()) {
      if (message instanceof Message.WorksAtExit) {
        workedAtExit = true;
      } else if (message instanceof Message.Failed) {
        loaded.complete(message);
      } else {
        catalog.take((Message.OfApp) message);
        if (message instanceof Message.Ready) {
          loaded.complete(message);
        }
      }
    }
  }

  /** What comes before the greeting may be a Python saying why it cannot run the probe. */
  private void print(String line) {
    synchronized (linesBeforeGreeting) {
      if (hasGreeted) {
        printed.accept(line);
      } else if (linesBeforeGreeting.size() < 1000) {
        linesBeforeGreeting.add(line);
      }
    }
  }

  /** A number for a new request, whose frames will come to the inbox; 0 if it can take no more. */
  synchronized int open(BlockingQueue<Channel.Frame> inbox) {
    if (isGone) {
      return 0;
    }
    requests.put(++lastRequest, inbox);
    return lastRequest;
  }

  void done(int request) {
    boolean wasTheLast;
    synchronized (this) {
      requests.remove(request);
      wasTheLast = isRetired && requests.isEmpty();
    }
    if (wasTheLast) {
      end(PythonProcess.GRACE);
    }
  }

  /** Ends the process as soon as the requests under way have. */
  void retire() {
    synchronized (this) {
      isRetired = true;
    }
    done(0);
  }

  void send(Order order) {
    send(order, ByteBuffer.allocate(0));
  }

  void send(Order order, ByteBuffer body) {
    try {
      requireNonNull(channel).send(order, body);
    } catch (IOException gone) {
      return; // The host thread will tell every request.
    }
  }

  void end(Duration grace) {
    synchronized (this) {
      isGone = true;
    }
    if (started.isDone()) {
      started.join().end(grace);
    }
  }

  void discard() {
    started.join().discard();
  }

  /** Whether the process has ended, and the app's own code ran as it did. */
  boolean workedAtExit() {
    try {
      if (!started.join().process.isAlive()) {
        host.join(PythonProcess.GRACE.toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return !host.isAlive() && workedAtExit;
  }

  String ending() {
    return started.join().ending();
  }
}
