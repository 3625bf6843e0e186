package dev.reqtrace.app;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Source;
import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.Http;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One entry of the URL map. Its methods fine-tune it at set-up time. */
public final class Route {
  /** What a route leads to. */
  sealed interface Target {}

  record Plain(Handler handler) implements Target {}

  record OfClass(HandlerClass type) implements Target {}

  /** The name of a handler class, or {@code redirect URL}. Groups are put in before it is read. */
  record Named(String text, Map<String, HandlerClass> classes) implements Target {}

  record Mount(App app) implements Target {}

  final Source source = Source.caller();
  final Step step;
  final Target target;
  final boolean hasOwnName;
  final List<Hook> decorators = new CopyOnWriteArrayList<>();
  private final Scope owner;

  // A blueprint's routes get their full pattern and name when it is registered with the app.
  String pattern;
  String endpoint;
  String blueprint = "";
  List<Scope> scopes;

  Set<String> methods = Set.of();

  /** Flask answers HEAD wherever it answers GET, and OPTIONS everywhere. */
  Set<String> methodsWithFreeOnes = Set.of();

  boolean strictSlashes = true;
  volatile boolean enabled = true;

  Route(Scope owner, String pattern, @Nullable String name, Target target) {
    this.owner = owner;
    this.pattern = pattern;
    this.target = target;
    hasOwnName = name != null;
    endpoint = name != null ? name : source.toString();
    step = new Step(Kind.CALL, endpoint, target instanceof Mount ? "mount" : "route", source);
    scopes = List.of(owner);
  }

  /** Sets the methods that the route answers, in place of those it had. */
  public Route methods(String... names) {
    owner.checkOpen();
    Set<String> all = new LinkedHashSet<>();
    for (String name : names) {
      String method = name.toUpperCase(Locale.ROOT);
      if (!Http.isToken(method)
          || (target instanceof OfClass view && !view.type.methods().contains(method))) {
        throw new SetupError("this route cannot answer the method '" + name + "'");
      }
      all.add(method);
    }
    methods = Collections.unmodifiableSet(new LinkedHashSet<>(all));
    all.add("OPTIONS");
    if (all.contains("GET")) {
      all.add("HEAD");
    }
    methodsWithFreeOnes = all;
    owner.changed();
    return this;
  }

  /** False lets a flask rule match with or without a closing slash, and no redirect. */
  public Route strictSlashes(boolean strict) {
    owner.checkOpen();
    strictSlashes = strict;
    return this;
  }

  /** Wraps this route's handler alone, like a Python decorator. The first added is outermost. */
  public Route decorate(@Nullable String name, Processor decorator) {
    owner.checkOpen();
    decorators.add(new Hook(HookKind.DECORATOR, name, null, Hook.Body.of(decorator)));
    owner.changed();
    return this;
  }

  /** The same, named after its source line. */
  public Route decorate(Processor decorator) {
    return decorate(null, decorator);
  }

  Handler handlerFor(String method) {
    return target instanceof OfClass view ? view.type.handlerFor(method) : ((Plain) target).handler;
  }

  @Nullable Object call(Ctx ctx, Handler handler) throws Exception {
    return from(0, ctx, handler);
  }

  private @Nullable Object from(int index, Ctx ctx, Handler handler) throws Exception {
    if (index == decorators.size()) {
      return ctx.reporter.call(step, () -> handler.handle(ctx));
    }
    Hook decorator = decorators.get(index);
    AtomicBoolean wentOn = new AtomicBoolean();
    Processor.Next next =
        () -> {
          wentOn.set(true);
          return from(index + 1, ctx, handler);
        };
    String how = " threw first";
    try {
      Object result =
          ctx.hooks.skipIfDisabled(decorator) ? next.run() : ctx.hooks.call(decorator, next);
      how = " answered without calling next";
      return result;
    } finally {
      if (!wentOn.get()) {
        for (Hook inner : decorators.subList(index + 1, decorators.size())) {
          ctx.reporter.skip(inner.step, decorator.name() + how, decorator.name());
        }
        ctx.reporter.skip(step, decorator.name() + how, decorator.name());
      }
    }
  }

  /** Moves the route under a blueprint or the app. */
  void placeUnder(Scope parent, Blueprint owning) {
    String prefix = owning.prefix;
    if (prefix != null) {
      pattern =
          pattern.isEmpty()
              ? prefix
              : prefix.replaceFirst("/+$", "") + "/" + pattern.replaceFirst("^/+", "");
    }
    endpoint = owning.name + "." + endpoint;
    blueprint = blueprint.isEmpty() ? owning.name : owning.name + "." + blueprint;
    scopes = Stream.concat(Stream.of(parent), scopes.stream()).toList();
  }
}
