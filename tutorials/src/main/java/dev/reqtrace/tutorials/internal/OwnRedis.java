package dev.reqtrace.tutorials.internal;

import java.io.File;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A redis-server for one lesson: on loopback, on a free port, and with nothing on disk. */
public final class OwnRedis {
  public static final String HOST = "127.0.0.1";

  /** The shell stops Redis when its input ends, so Redis cannot outlive even a killed Java. */
  private static final String SCRIPT =
      "redis-server --bind $0 --port $1 --save '' --dbfilename none.rdb & read _; kill $!; wait";

  /** It need not be on the PATH, except on Windows, where it has no fixed place. */
  private static final String SH = new File("/bin/sh").exists() ? "/bin/sh" : "sh";

  private static final AtomicReference<@Nullable OwnRedis> LATEST = new AtomicReference<>();

  private final int port;
  private final Process shell;

  private OwnRedis(int port) throws IOException {
    this.port = port;
    shell =
        new ProcessBuilder(SH, "-c", SCRIPT, HOST, Integer.toString(port))
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
  }

  /** Stops the one that was started before, and returns when the new one answers. */
  public static OwnRedis start() throws IOException, InterruptedException {
    OwnRedis redis = new OwnRedis(freePort());
    OwnRedis earlier = LATEST.getAndSet(redis);
    if (earlier != null) {
      earlier.stop();
    }
    for (int attempt = 0; attempt < 500; attempt++) {
      try {
        new Socket(InetAddress.getAllByName(HOST)[0], redis.port).close();
        return redis;
      } catch (ConnectException notYet) {
        Thread.sleep(20);
      }
    }
    redis.stop();
    throw new IOException("redis-server did not start; is it installed?");
  }

  private static int freePort() throws IOException {
    try (ServerSocket spare = new ServerSocket(0, 1, InetAddress.getAllByName(HOST)[0])) {
      return spare.getLocalPort();
    }
  }

  public int port() {
    return port;
  }

  public void stop() throws IOException, InterruptedException {
    shell.getOutputStream().close();
    shell.waitFor();
  }
}
