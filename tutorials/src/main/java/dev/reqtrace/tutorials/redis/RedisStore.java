package dev.reqtrace.tutorials.redis;

import dev.reqtrace.app.Ctx;
import dev.reqtrace.app.Current;
import dev.reqtrace.app.SessionStore;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.RedisClient;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisException;
import redis.clients.jedis.params.SetParams;

/**
 * Sessions in Redis, and an example of how to write a store: four methods, of which one has nothing
 * to do. Give it to {@code app.serverSessions} in a flask app, or {@code app.sessions} in webpy.
 */
public final class RedisStore implements SessionStore, AutoCloseable {
  private static final String PREFIX = "session:";

  private final String address;
  private final Duration lifetime;
  private final RedisClient redis;

  /** Redis forgets a session that has not been saved for this long. Nothing connects yet. */
  public RedisStore(String host, int port, Duration lifetime) {
    if (lifetime.toMillis() < 1) {
      throw new IllegalArgumentException("a session's lifetime must be more than zero");
    }
    this.lifetime = lifetime;
    address = host + ":" + port;
    redis = RedisClient.create(host, port);
  }

  /** The value is the time of saving, a space, and the data as JSON. */
  @Override
  public @Nullable Saved load(String id) throws IOException {
    String value = command("GET", () -> redis.get(PREFIX + id));
    if (value == null) {
      return null;
    }
    try {
      String[] halves = value.split(" ", 2);
      return Saved.fromJson(halves[halves.length - 1], Instant.parse(halves[0]));
    } catch (IllegalArgumentException | DateTimeException e) {
      throw new IOException("a session in Redis at " + address + " is damaged", e);
    }
  }

  @Override
  public void save(String id, Saved session) throws IOException {
    String value = session.at() + " " + session.toJson();
    command(
        "SET", () -> redis.set(PREFIX + id, value, SetParams.setParams().px(lifetime.toMillis())));
  }

  @Override
  public void delete(String id) throws IOException {
    command("DEL", () -> redis.del(PREFIX + id));
  }

  /** Each key has a time to live, so Redis does this by itself. */
  @Override
  public void deleteOlderThan(Instant time) {}

  /** The id stays out of the row's name: whoever knows it is logged in. */
  private <T> T command(String name, Ctx.Work<T, RuntimeException> work) throws IOException {
    try {
      return Current.inRequest()
          ? Current.ctx().span("Redis " + name + " " + PREFIX + "…", work)
          : work.run();
    } catch (JedisConnectionException e) {
      throw new IOException(
          "the session store is down: Redis at " + address + " does not answer", e);
    } catch (JedisException e) {
      throw new IOException("Redis at " + address + " refused " + name + ": " + e.getMessage(), e);
    }
  }

  @Override
  public void close() {
    redis.close();
  }
}
