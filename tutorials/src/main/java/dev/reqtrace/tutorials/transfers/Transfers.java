package dev.reqtrace.tutorials.transfers;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Config;
import dev.reqtrace.app.Ctx;
import dev.reqtrace.app.HttpError;
import dev.reqtrace.app.Response;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A JSON service that decides how many parallel streams each file transfer may use. */
public final class Transfers {
  /** Decides a transfer's streams, given those that others hold between the same two hosts. */
  public interface Policy {
    int forNew(int heldByOthers);

    int forUpdate(int current, int heldByOthers);
  }

  /** Earlier transfers get streams first. If the two hosts have none left, it gives the minimum. */
  public record Greedy(int perPair, int initial, int increment, int maximum, int minimum)
      implements Policy {
    /** Reads settings such as PER_PAIR, which the environment sets as TRANSFERS_PER_PAIR. */
    public static Greedy from(Config config) {
      return new Greedy(
          config.get("PER_PAIR", 36),
          config.get("INITIAL", 8),
          config.get("INCREMENT", 8),
          config.get("MAXIMUM", 8),
          config.get("MINIMUM", 0));
    }

    @Override
    public int forNew(int heldByOthers) {
      return grant(initial, heldByOthers);
    }

    @Override
    public int forUpdate(int current, int heldByOthers) {
      return Math.max(current, grant(current + increment, heldByOthers));
    }

    private int grant(int wanted, int heldByOthers) {
      int free = perPair - heldByOthers;
      return free <= 0 ? minimum : Math.min(Math.min(wanted, maximum), free);
    }
  }

  record Transfer(int id, String source, String destination, int streams) {
    String pair() {
      return host(source) + " > " + host(destination);
    }
  }

  private final Policy policy;
  private final Map<Integer, Transfer> transfers = new LinkedHashMap<>();
  private final Map<String, Integer> heldByPair = new HashMap<>();
  private int lastId;

  private Transfers(Policy policy) {
    this.policy = policy;
  }

  public static App app() {
    return app(System.getenv(), Greedy::from);
  }

  /** With TRANSFERS_DEBUG=true in the environment there is also GET /dump. */
  public static App app(Map<String, String> environment, Function<Config, Policy> policy) {
    App app = App.flask();
    app.config().setAll(environment, "TRANSFERS");
    Transfers service = new Transfers(policy.apply(app.config()));

    app.errorHandler(HttpError.class, "asJson", Transfers::asJson);
    app.post("/transfer", "create", service::create);
    app.get("/transfer", "list", service::list);
    app.get("/transfer/<int:id>", "read", service::read);
    app.put("/transfer/<int:id>", "update", service::update);
    app.delete("/transfer/<int:id>", "finish", service::finish);
    if (app.config().get("DEBUG", false)) {
      app.get("/dump", "dump", service::dump);
    }
    return app;
  }

  private Object create(Ctx ctx) {
    Object body = ctx.request().json();
    Transfer wanted = new Transfer(0, url(body, "source"), url(body, "destination"), 0);
    Transfer made = ctx.span("allot", () -> allot(wanted));
    return Response.json(made)
        .status(201)
        .header("Location", ctx.urlFor("read", Map.of("id", made.id)));
  }

  /** Looking at what is free and taking it are one step, or two requests could take the same. */
  private synchronized Transfer allot(Transfer wanted) {
    int streams = policy.forNew(heldByPair.getOrDefault(wanted.pair(), 0));
    return keep(new Transfer(++lastId, wanted.source, wanted.destination, streams), 0);
  }

  private synchronized Object list(Ctx ctx) {
    return List.copyOf(transfers.values());
  }

  private Object read(Ctx ctx) {
    return Response.json(find(ctx));
  }

  /** Asks the policy for more streams. A body is optional, and cannot change the URLs. */
  private synchronized Object update(Ctx ctx) {
    Transfer old = find(ctx);
    if (ctx.request().body().hasRemaining() && !(ctx.request().json() instanceof Map<?, ?>)) {
      throw new HttpError(400, "The body must be a JSON object.");
    }
    int others = heldByPair.getOrDefault(old.pair(), 0) - old.streams;
    int streams = policy.forUpdate(old.streams, others);
    return Response.json(
        keep(new Transfer(old.id, old.source, old.destination, streams), old.streams));
  }

  private synchronized Object finish(Ctx ctx) {
    Transfer old = find(ctx);
    transfers.remove(old.id);
    hold(old.pair(), -old.streams);
    return Response.of(204, "");
  }

  private synchronized Object dump(Ctx ctx) {
    return Map.of("transfers", list(ctx), "streamsByPair", Map.copyOf(heldByPair));
  }

  private Transfer keep(Transfer transfer, int streamsBefore) {
    transfers.put(transfer.id, transfer);
    hold(transfer.pair(), transfer.streams - streamsBefore);
    return transfer;
  }

  private void hold(String pair, int more) {
    heldByPair.merge(pair, more, Integer::sum);
    heldByPair.remove(pair, 0);
  }

  private synchronized Transfer find(Ctx ctx) {
    Transfer transfer = ctx.arg("id") instanceof Integer id ? transfers.get(id) : null;
    if (transfer == null) {
      throw new HttpError(404, "There is no transfer " + ctx.arg("id") + ".");
    }
    return transfer;
  }

  private static String url(@Nullable Object body, String field) {
    if (body instanceof Map<?, ?> fields
        && fields.get(field) instanceof String url
        && !host(url).isEmpty()) {
      return url;
    }
    throw new HttpError(400, field + " must be a URL with a host, like ftp://host/file.");
  }

  /** Empty if the URL has none. */
  private static String host(String url) {
    try {
      return Objects.requireNonNullElse(new URI(url).getHost(), "").toLowerCase(Locale.ROOT);
    } catch (URISyntaxException e) {
      return "";
    }
  }

  static Object asJson(Ctx ctx, HttpError error) {
    String text = Objects.requireNonNullElse(error.text(), error.getMessage());
    Response response = Response.json(Map.of("error", text)).status(error.status());
    error.headers().forEach(header -> response.header(header.name(), header.value()));
    return response;
  }
}
