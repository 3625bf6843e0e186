package dev.reqtrace.tracer.internal.load;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Does something a few times a second in the background, such as looking for a saved file. */
public final class Poller implements AutoCloseable {
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread thread;

  public Poller(Runnable work) {
    thread = new Thread(() -> loop(work), "reqtrace-poller");
    thread.setDaemon(true);
    thread.start();
  }

  private void loop(Runnable work) {
    try {
      while (!closed.await(250, TimeUnit.MILLISECONDS)) {
        work.run();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    closed.countDown();
    try {
      thread.join(2000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
