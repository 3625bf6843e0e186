package dev.reqtrace.app;

import static java.util.Objects.requireNonNull;

import dev.reqtrace.app.events.Address;
import dev.reqtrace.app.events.Registration;
import dev.reqtrace.app.internal.session.CookieSigner;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Lists what an app was given at set-up time, and lets a tool experiment with it. */
public final class Inspector {
  private final App app;
  private volatile @Nullable List<Registration> listed;
  private volatile Config @Nullable [] configs;
  private volatile @Nullable Thread editor;

  Inspector(App app) {
    this.app = app;
  }

  /** {@code flask} or {@code webpy}. */
  public String dialect() {
    return app.dialect.name();
  }

  /** Every route and hook, those of blueprints and sub-apps too, each list as registered. */
  public List<Registration> registrations() {
    List<Registration> known = listed;
    if (known == null) {
      List<Registration> all = new ArrayList<>();
      each((registration, enable) -> all.add(registration));
      known = List.copyOf(all);
      listed = known;
    }
    return known;
  }

  /** The text without the secret key of this app, or of any app inside it. */
  public String hideSecretKeys(String text) {
    Config[] known = configs;
    if (known == null) {
      List<Config> all = new ArrayList<>();
      app.visit(
          Address.TOP,
          (address, scope) -> {
            if (scope instanceof App owner) {
              all.add(owner.config());
            }
          });
      known = all.toArray(Config[]::new);
      configs = known;
    }
    for (Config config : known) {
      CookieSigner signer = config.signer;
      text = signer == null ? text : signer.hideKeyIn(text);
    }
    return text;
  }

  /** Switches the routes and hooks that pass the test on or off, and returns them. */
  public List<Registration> setEnabled(Predicate<Registration> which, boolean enabled) {
    List<Registration> switched = new ArrayList<>();
    each(
        (registration, enable) -> {
          if (which.test(registration)) {
            enable.accept(enabled);
            switched.add(registration);
          }
        });
    forget();
    return switched;
  }

  /** Adds hooks to an app that is already serving, which is otherwise an error. */
  public synchronized void edit(Runnable addHooks) {
    editor = Thread.currentThread();
    try {
      addHooks.run();
    } finally {
      editor = null;
    }
  }

  /**
   * For a listener that has suspended a request: a way to set {@code g.NAME} or {@code
   * session.NAME} in it and hear of the change at once. Null while that is not open.
   */
  public static @Nullable Consumer<String> setter(String key) {
    Ctx ctx = Contexts.ofThisThread().top(true);
    Values values = ctx == null ? null : key.startsWith("g.") ? ctx.g : ctx.exchange().session;
    if (ctx == null || values == null) {
      return null;
    }
    return value -> {
      values.put(key.substring(key.indexOf('.') + 1), value);
      ctx.reporter.reportChanges();
    };
  }

  private void each(BiConsumer<Registration, Consumer<Boolean>> action) {
    app.visit(
        Address.TOP,
        (address, scope) -> {
          for (HookKind kind : HookKind.values()) {
            scope.hooks(kind).forEach(hook -> offer(hook, address, hook.label(), action));
          }
          if (scope instanceof App owner) {
            owner.router.routes.forEach(route -> offer(route, address, action));
          }
        });
  }

  private static void offer(
      Route route, Address app, BiConsumer<Registration, Consumer<Boolean>> action) {
    Address address = new Address(app.subApp(), route.blueprint);
    String methods = route.methods.isEmpty() ? "*" : String.join(",", route.methods);
    String role = requireNonNull(route.step.role());
    action.accept(
        new Registration(
            route.step.name(),
            role,
            address,
            methods + " " + route.pattern,
            route.source,
            route.enabled),
        on -> route.enabled = on);
    route.decorators.forEach(hook -> offer(hook, address, route.step.name(), action));
  }

  private static void offer(
      Hook hook,
      Address address,
      String detail,
      BiConsumer<Registration, Consumer<Boolean>> action) {
    action.accept(
        new Registration(hook.name(), hook.kind.role, address, detail, hook.source, hook.enabled),
        on -> hook.enabled = on);
  }

  boolean isEditing() {
    return Thread.currentThread().equals(editor);
  }

  void forget() {
    listed = null;
    configs = null;
  }
}
