package dev.reqtrace.tracer.internal.sketch;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Blueprint;
import dev.reqtrace.app.Scope;
import dev.reqtrace.app.SessionStore;
import dev.reqtrace.app.SetupError;
import dev.reqtrace.app.events.Source;
import dev.reqtrace.tracer.internal.io.Doc;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.record.LoadedApp;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Builds an app from JSON, through the same public API as any other app. */
public final class Sketch {
  private final String fileName;
  private final String dialect;

  private Sketch(String fileName, String dialect) {
    this.fileName = fileName;
    this.dialect = dialect;
  }

  public static LoadedApp load(String text, Path file) {
    Doc doc = Doc.parse(text, file.toString());
    if (doc.has("format")) {
      throw doc.error("this looks like a trace, not a sketch; read it with show or open");
    }
    doc.allowOnly("dialect", "secretKey", "sessions", "hooks", "routes", "blueprints");
    String name = String.valueOf(file.getFileName());
    Sketch sketch =
        new Sketch(name, doc.get("dialect").oneOf("dialect", List.of("flask", "webpy")));
    return new LoadedApp(name, sketch.app(doc), source -> source.equals(name) ? text : null);
  }

  private App app(Doc doc) {
    App app = dialect.equals("flask") ? App.flask() : App.webpy();
    if (doc.has("secretKey")) {
      app.secretKey(doc.get("secretKey").text());
    }
    if (doc.flag("sessions", false)) {
      at(doc.get("sessions"), () -> app.sessions(SessionStore.inMemory()));
    }
    fill(app, app, doc);
    return app;
  }

  private void fill(App app, Scope scope, Doc doc) {
    doc.list("hooks").forEach(hook -> hook(app, scope, hook));
    doc.list("routes").forEach(route -> route(app, scope, route));
    doc.list("blueprints").forEach(blueprint -> blueprint(app, scope, blueprint));
  }

  private void hook(App app, Scope scope, Doc doc) {
    doc.allowOnly("kind", "name", "for", "do");
    String kind = doc.get("kind").oneOf("kind", Kinds.ALL);
    if (doc.has("for") && !Kinds.needsTarget(kind)) {
      throw doc.get("for").error("only a signal or an error_handler is \"for\" something");
    }
    String target = Kinds.needsTarget(kind) ? doc.get("for").word() : "";
    String name = requireNonNullElse(doc.textOrNull("name"), source(doc).toString());
    Script script = script(kind, doc);
    at(doc, () -> Kinds.register(app, scope, kind, target, name, script));
  }

  private void route(App app, Scope scope, Doc doc) {
    doc.allowOnly("name", "path", "methods", "strictSlashes", "do", "mount", "redirect");
    String path = doc.get("path").text();
    if (Stream.of("do", "mount", "redirect").filter(doc::has).count() > 1) {
      throw doc.error("a route has only one of \"do\", \"mount\" and \"redirect\"");
    }
    if (doc.has("mount")) {
      doc.get("mount").allowOnly("hooks", "routes");
      App subApp = app(doc.get("mount"));
      at(doc, () -> app.mount(path, subApp));
    } else if (doc.has("redirect")) {
      String url = doc.get("redirect").text();
      at(doc, () -> app.route(path, "redirect " + url));
    } else {
      Script script = script("route", doc);
      String name = doc.textOrNull("name");
      String[] methods =
          doc.has("methods")
              ? doc.list("methods").stream().map(Doc::text).toArray(String[]::new)
              : new String[] {"GET"};
      boolean strict = doc.flag("strictSlashes", true);
      at(doc, () -> scope.get(path, name, script::run).methods(methods).strictSlashes(strict));
    }
  }

  private void blueprint(App app, Scope parent, Doc doc) {
    doc.allowOnly("name", "prefix", "hooks", "routes", "blueprints");
    String name = doc.get("name").text();
    String prefix = doc.textOrNull("prefix");
    List<Blueprint> made = new ArrayList<>();
    at(doc, () -> made.add(new Blueprint(name, prefix)));
    fill(app, made.get(0), doc);
    at(doc, () -> parent.register(made.get(0)));
  }

  private Script script(String kind, Doc owner) {
    Script script = new Script(new Verbs(kind, dialect));
    for (Doc action : owner.list("do")) {
      String text = action.text();
      at(action, () -> script.add(text));
    }
    return script;
  }

  /** Runs set-up as if it stood at this place in the file, and reports its mistakes there. */
  private void at(Doc place, Runnable setUp) {
    try {
      source(place).claim(setUp);
    } catch (UserError e) {
      throw place.error(String.valueOf(e.getMessage()));
    } catch (SetupError e) {
      String message = String.valueOf(e.getMessage());
      String here = source(place) + ": ";
      throw message.startsWith(here)
          ? place.error(message.substring(here.length()))
          : new UserError(message, e);
    }
  }

  private Source source(Doc place) {
    return new Source(fileName, place.line());
  }
}
