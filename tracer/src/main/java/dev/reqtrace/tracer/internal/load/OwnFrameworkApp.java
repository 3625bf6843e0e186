package dev.reqtrace.tracer.internal.load;

import static dev.reqtrace.app.internal.http.Internals.INTERNALS;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Gateway;
import dev.reqtrace.app.Request;
import dev.reqtrace.app.Wire;
import dev.reqtrace.app.events.Listener;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An app on a learner's own framework. All that is known of it is its gateway, and what it reports
 * through {@link Tracing}, so an empty app stands for its set-up.
 */
final class OwnFrameworkApp extends ModelApp {
  private final Gateway gateway;

  OwnFrameworkApp(
      String name, Gateway gateway, Function<String, @Nullable String> files, List<Path> watched) {
    super(name, App.flask(), files, watched);
    this.gateway = gateway;
  }

  @Override
  void answer(Request request, Wire wire, Listener listener) {
    INTERNALS.serve(gateway, request, wire, listener);
  }

  @Override
  public boolean isOnOwnFramework() {
    return true;
  }
}
