package dev.reqtrace.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.Javalin;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.Callback;

/** Serves what {@link Hello} serves: {@code Peer jetty PORT} or {@code Peer javalin PORT}. */
public final class Peer {
  private Peer() {}

  public static void main(String[] args) throws Exception {
    int port = Integer.parseInt(args[1]);
    if (args[0].equals("javalin")) {
      javalin(port);
    } else {
      jetty(port);
    }
  }

  private static void javalin(int port) {
    Javalin.create(
            config -> {
              config.routes.before(ctx -> ctx.attribute("user", "ann"));
              config.routes.after(ctx -> ctx.header("X-Seen", "yes"));
              config.routes.get(
                  "/hello/{id}", ctx -> ctx.html("hello " + Integer.parseInt(ctx.pathParam("id"))));
            })
        .start("127.0.0.1", port);
  }

  /** A blocking handler, Jetty's default, since any framework's handlers may block. */
  private static void jetty(int port) throws Exception {
    Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    server.setHandler(
        new Handler.Abstract() {
          @Override
          public boolean handle(Request request, Response response, Callback done) {
            String id = request.getHttpURI().getPath().substring("/hello/".length());
            response
                .getHeaders()
                .add("Content-Type", "text/html; charset=utf-8")
                .add("X-Seen", "yes");
            response.write(true, ByteBuffer.wrap(("hello " + id).getBytes(UTF_8)), done);
            return true;
          }
        });
    server.start();
  }
}
