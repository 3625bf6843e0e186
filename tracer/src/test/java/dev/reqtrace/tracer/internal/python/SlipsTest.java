package dev.reqtrace.tracer.internal.python;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Pythons;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What was written but does not take effect is named by a bare why. */
class SlipsTest {
  @TempDir Path folder;

  private String why(String python, String... requests) {
    byte[] typed = (String.join("\nwhy\n", requests) + "\nwhy\n").getBytes(UTF_8);
    Cli.Result result = new Cli(folder).pipe(typed, "repl", "--python", python, "--app", "app.py");
    assertThat(result.err()).isEmpty();
    return result.words();
  }

  @Test
  void aRouteThatTheAppLacksIsFoundInItsFiles() {
    Cli cli = new Cli(folder);
    cli.write("extra.py", "from app import app\n@app.get('/extra')\ndef extra(): return ''\n");
    cli.write(
        "twin.py", "import flask\napp = flask.Flask('t')\n@app.get('/twin')\ndef t(): return ''\n");
    cli.write(
        "app.py",
        """
        from flask import Blueprint, Flask
        import twin
        app = Flask(__name__)
        shop, desk = Blueprint("shop", __name__), Blueprint("desk", __name__)
        app.route("/bare/<int:n>")
        def bare(n): return ""
        @shop.route("/cart")
        def cart(): return ""
        @desk.route("/loans")
        def loans(): return ""
        app.register_blueprint(desk, url_prefix="/desk")
        def later():
            @app.route("/inner")
            def inner(): return ""
        """);
    assertThat(
            why(
                Pythons.flask3(),
                "GET /bare/1",
                "GET /extra",
                "GET /twin",
                "GET /cart",
                "GET /loans",
                "GET /inner",
                "POST /desk/loans"))
        .contains(
            "app.py:5, but the running app does not have it: the @",
            "extra.py was never imported",
            "is not the Flask object that runs",
            "app.register_blueprint(shop)",
            "its URL is `/desk/loans`",
            "inside later()",
            "at app.py:9 does not list POST",
            "methods=[\"GET\", \"POST\"]");
  }

  @Test
  void aDecoratorAboveTheRouteIsToldEvenIfOneOfItsVariablesWasNeverSet() {
    new Cli(folder)
        .write(
            "app.py",
            """
            from flask import Flask
            app = Flask(__name__)
            def timed(view, verbose=False):
                if verbose:
                    label = view.__name__
                def wrapper():
                    if verbose:
                        print(label)
                    return view()
                return wrapper
            @timed
            @app.get("/")
            def index(): return "hello"
            """);
    assertThat(why(Pythons.flask3(), "GET /")).contains("200 OK", "@timed stands above");
  }

  @Test
  void anUploadReadTwiceAndAFieldOverwrittenAreToldButNotTheirHealthyTwins() {
    new Cli(folder)
        .write(
            "app.py",
            """
            import io, wtforms
            from flask import Flask, request
            from werkzeug.datastructures import FileStorage
            app = Flask(__name__)
            class Book(wtforms.Form):
                title = wtforms.StringField()
            @app.post("/<how>")
            def edit(how):
                cover = FileStorage(io.BytesIO(b"abc"), name=how)
                cover.save(io.BytesIO())
                if how == "good":
                    cover.seek(0)
                cover.read()
                form = Book(request.form)
                form.title.data = form.title.data.lower() if how == "good" else "Old"
                return str(form.validate())
            """);
    assertThat(why(Pythons.moreExtensions(), "POST /good -d title=New", "POST /bad -d title=New"))
        .containsSubsequence("Nothing unusual", "POST /bad")
        .contains("file `bad` has 3 bytes", "replaced `title.data`");
  }

  @Test
  void webpysTemplatesAndPrefixesAreExplainedInTheirOwnTerms() {
    Cli cli = new Cli(folder);
    cli.write("templates/none.html", "Hello\n");
    cli.write("templates/two.html", "$def with (a, b)\n$a\n");
    cli.write("templates/name.html", "$def with (a)\n$session\n");
    cli.write("old.py", "urls = ('/old', 'Old')\n");
    cli.write(
        "app.py",
        """
        import web
        class Page:
            def GET(self, name):
                return getattr(web.template.render("templates"), name)(1)
        shelf = web.application((), {}, autoreload=False)
        app = web.application((r"/shelf/\\d+", shelf, "/t/(.*)", "Page"), globals(), autoreload=False)
        """);
    assertThat(
            why(
                Pythons.webpy(),
                "GET /t/none",
                "GET /t/two",
                "GET /t/name",
                "GET /shelf/1",
                "GET /old"))
        .contains(
            "called with 1 value, but it takes none",
            "line: a, b",
            "uses `session`",
            "compared as plain text",
            "old.py was never imported");
  }
}
