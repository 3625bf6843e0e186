package dev.reqtrace.app;

import dev.reqtrace.app.events.Registration;
import dev.reqtrace.app.internal.lifecycle.Contexts;
import dev.reqtrace.app.internal.lifecycle.RequestContext;
import dev.reqtrace.app.internal.lifecycle.Variables;
import dev.reqtrace.app.internal.setup.Registry;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Lists what an app was given at set-up time, and lets a tool experiment with it. */
public final class Inspector {
  private final String dialect;
  private final Registry registry;

  Inspector(String dialect, Registry registry) {
    this.dialect = dialect;
    this.registry = registry;
  }

  /** {@code flask} or {@code webpy}. */
  public String dialect() {
    return dialect;
  }

  /** Every route and hook, those of blueprints and sub-apps too, each list as registered. */
  public List<Registration> registrations() {
    return registry.list();
  }

  /** The text without the secret key of this app, or of any app inside it. */
  public String hideSecretKeys(String text) {
    return registry.hideSecretKeys(text);
  }

  /** Switches the routes and hooks that pass the test on or off, and returns them. */
  public List<Registration> setEnabled(Predicate<Registration> which, boolean enabled) {
    return registry.setEnabled(which, enabled);
  }

  /** Adds hooks to an app that is already serving, which is otherwise an error. */
  public void edit(Runnable addHooks) {
    registry.edit(addHooks);
  }

  /**
   * For a listener that has suspended a request: a way to set {@code g.NAME} or {@code
   * session.NAME} in it and hear of the change at once. Null while that is not open.
   */
  public static @Nullable Consumer<String> setter(String key) {
    RequestContext context = Contexts.ofThisThread().innermostRequest();
    Variables variables =
        context == null ? null : key.startsWith("g.") ? context.g() : context.session;
    if (context == null || variables == null) {
      return null;
    }
    return value -> {
      variables.put(key.substring(key.indexOf('.') + 1), value);
      context.narrator.lookForChanges();
    };
  }
}
