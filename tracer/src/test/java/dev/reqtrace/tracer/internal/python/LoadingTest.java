package dev.reqtrace.tracer.internal.python;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Pythons;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class LoadingTest {
  private static final String FLASK = "from flask import Flask|";
  private static final String APP = FLASK + "app = Flask(__name__)|";
  private static final String HOME = "app.add_url_rule('/', 'home', lambda: 'hi')|";

  @TempDir Path folder;

  private void write(String name, String lines) {
    new Cli(folder).write(name, lines.replace('|', '\n'));
  }

  private Cli.Result trace(String python, String app) {
    return new Cli(folder).run("trace", "--python", python, "--app", app, "GET", "/");
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of(FLASK + "import absent", "app.py:2: absent is not installed in"),
        Arguments.of(
            FLASK + "from flask import absent", "app.py:2: loading the app threw ImportError"),
        Arguments.of(FLASK + "def f(:", "app.py:2: SyntaxError"),
        Arguments.of(FLASK + "print 'hi'", "app.py:2: this is Python 2"),
        Arguments.of("i\0m\0", "app.py contains NUL bytes, so it may be UTF-16"),
        Arguments.of("import urllib2", "app.py:1: urllib2 is a module of Python 2"),
        Arguments.of("", "app.py has no Flask or web.py app"),
        Arguments.of("app = 3", "app in app.py is of type int, not a Flask or web.py app"),
        Arguments.of(
            FLASK + "a, b = Flask('a'), Flask('b')",
            "has 2 apps (a, b); pick one, as in --app app.py:a"),
        Arguments.of("def create_app(name): pass", "create_app in app.py takes (name)"),
        Arguments.of("def create_app(): pass", "what create_app() returns in app.py is None"),
        Arguments.of("import django", "is a Django app"),
        Arguments.of("from fastapi import FastAPI", "is a FastAPI app"),
        Arguments.of(
            APP + "import werkzeug|werkzeug.run_simple('127.0.0.1', 0, app)",
            "app.py:4: this starts a server as soon as the file is imported. To start the app there, add --main"),
        Arguments.of(
            APP
                + "from wsgiref.simple_server import make_server|make_server('127.0.0.1', 0, app).serve_forever()",
            "app.py:4: this starts a server"),
        Arguments.of("input()", "app.py:1: loading the app threw EOFError"),
        Arguments.of(
            "import sys|sys.exit('no settings')",
            "app.py:2: the app exited while it was being imported: no settings"),
        Arguments.of("import os|os._exit(7)", "exited with status 7 before app.py was loaded"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aFaultGetsOneMessageWithItsPlace(String source, String message) {
    write("app.py", source);
    Cli.Result result = trace(Pythons.flask3(), "app.py");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err().replaceAll("\\s+", " "))
        .contains(message)
        .doesNotContain("Traceback", "reqtrace_probe");
  }

  @Test
  void aPythonThatIsNotThereIsNamed() {
    write("app.py", APP);
    assertThat(trace("no-such-python", "app.py").err())
        .contains("cannot run no-such-python", "--python PATH");
  }

  @Test
  void theVirtualEnvironmentBesideTheAppIsUsedAndNamedIfItLacksFlask() {
    write("shop/app.py", APP);
    assertThat(
            Pythons.run(
                Pythons.flask3(),
                "-m",
                "venv",
                "--without-pip",
                folder.resolve("shop/.venv").toString()))
        .isZero();
    assertThat(new Cli(folder).run("trace", "--app", "shop/app.py", "GET", "/").err())
        .contains("Flask is not installed in", "shop/.venv/bin/python", "--python PATH");
  }

  @Test
  void aFileThatHidesALibraryIsPointedOut() {
    write("flask.py", APP);
    assertThat(trace(Pythons.flask3(), "flask.py").err())
        .contains("Your flask.py hides the library called flask");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "my shop/my-app.v2.py",
        "blog",
        "blog/__init__.py",
        "wsgi.py",
        "wsgi",
        "blog:app",
        "main.py",
        "made.py:make(2, name='x')",
        "wrapped.py:outer"
      })
  void ordinaryLayoutsLoad(String app) {
    write("my shop/my-app.v2.py", APP + HOME);
    write("blog/__init__.py", APP + "from blog import routes");
    write("blog/routes.py", "from blog import app|" + HOME);
    write("wsgi.py", "from blog import app as application");
    write(
        "main.py",
        FLASK
            + "def main():| app = Flask(__name__)| "
            + HOME
            + " app.run()|if __name__ == '__main__':| main()");
    write("made.py", FLASK + "def make(size, name):| app = Flask(name)| " + HOME + " return app");
    write(
        "wrapped.py",
        "def outer(environ, start):| from blog import app| return app(environ, start)|import blog");
    assertThat(trace(Pythons.flask3(), app).words()).contains("GET / → 200 OK", "match / → home");
  }

  @Test
  void inDebugModeTheErrorGoesOnToTheServer() {
    write("app.py", APP + "app.add_url_rule('/', 'home', lambda: 1 / 0)");
    assertThat(
            new Cli(folder)
                .run("trace", "--python", Pythons.flask3(), "--debug", "--app", "app.py", "/")
                .words())
        .contains("500", "ZeroDivisionError", "debug or testing mode");
  }

  @Test
  void anUnknownVersionIsTriedWithAWarning() {
    write("app.py", "import flask|flask.__version__ = '9.0'|" + APP + HOME);
    Cli.Result result = trace(Pythons.flask3(), "app.py");
    assertThat(result.err()).contains("not been tested with Flask 9.0");
    assertThat(result.out()).contains("200 OK");
  }

  @Test
  void theStartersRun() {
    new Cli(folder).run("new", "one.py");
    new Cli(folder).run("new", "two.py", "--dialect", "webpy");
    assertThat(trace(Pythons.flask3(), "one.py").words()).contains("200 OK Flask");
    assertThat(trace(Pythons.webpy(), "two.py").words()).contains("200 OK web.py");
  }

  @Test
  void anyMissingModuleNamesTheVirtualEnvironmentBesideTheApp() {
    write("app.py", APP + "import absent");
    write("env/pyvenv.cfg", "");
    write("env/bin/python", "");
    assertThat(trace(Pythons.flask3(), "app.py").err().replaceAll("\\s+", " "))
        .contains("absent is not installed", "try --python ./env");
  }

  @Test
  void setUpUnderTheMainBlockIsNotRunAndThatIsSaid() {
    write("app.py", APP + HOME + "if __name__ == '__main__':| open('ran', 'w')| app.run()");
    assertThat(trace(Pythons.flask3(), "app.py").err()).contains("app.py:5 has not run");
    assertThat(folder.resolve("ran")).doesNotExist();
    write("app.py", APP + HOME + "if __name__ == '__main__':| port = 80| app.run(port=port)");
    assertThat(trace(Pythons.flask3(), "app.py").err()).isEmpty();
  }

  @Test
  void aWebpyAppInASubfolderFindsTheWorkingFoldersTemplatesAndValidatesItsForm() {
    write("templates/page.html", "hello");
    write(
        "bin/app.py",
        "import web|class Home:| def GET(self):|  web.form.Form(web.form.Textbox('age', web.form.notnull))().validates()|  return web.template.render('templates').page()|app = web.application(('/', 'Home'), globals())");
    assertThat(trace(Pythons.webpy(), "bin/app.py").words())
        .contains("200 OK", "validate form invalid: age", "render page.html");
  }
}
