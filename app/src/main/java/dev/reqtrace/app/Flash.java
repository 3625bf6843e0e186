package dev.reqtrace.app;

import dev.reqtrace.app.internal.Failures;
import dev.reqtrace.app.internal.session.TaggedJson;
import java.util.ArrayList;
import java.util.List;

/**
 * A message that one request leaves in the session for the next page to show.
 *
 * @param category {@code message}, unless another was given
 * @param message the text
 */
public record Flash(String category, String message) {
  private static final String KEY = "_flashes";

  void keep(Ctx ctx) {
    List<Object> all = new ArrayList<>();
    if (ctx.session().get(KEY) instanceof List<?> earlier) {
      all.addAll(earlier);
    }
    all.add(new TaggedJson.Tuple(List.of(category, message)));
    ctx.session().put(KEY, all);
    try {
      ctx.hooks.signal(Signal.MESSAGE_FLASHED, this);
    } catch (Exception e) {
      throw Failures.unchecked(e);
    }
  }

  static List<Flash> take(Ctx ctx) {
    Exchange exchange = ctx.exchange();
    if (exchange.flashes == null) {
      List<Flash> flashes = new ArrayList<>();
      if (ctx.session().remove(KEY) instanceof List<?> stored) {
        for (Object item : stored) {
          if (item instanceof List<?> pair && pair.size() == 2) {
            flashes.add(new Flash(String.valueOf(pair.get(0)), String.valueOf(pair.get(1))));
          }
        }
      }
      exchange.flashes = List.copyOf(flashes);
    }
    return exchange.flashes;
  }
}
