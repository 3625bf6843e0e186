package dev.reqtrace.tracer.internal.python;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Pythons;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What libraries looked at, and what they decided without a word, is the answer to why. */
@Timeout(120)
class ConsultedTest {
  @TempDir Path folder;

  private String answers(String python, String app, String lines) {
    Cli cli = new Cli(folder);
    cli.write("app.py", app);
    cli.write(
        "site-packages/doorman.py",
        """
        from flask import current_app, request
        def admits():
            config = current_app.config
            return config["DOOR_LOCKED"] and config.get("DOOR_SECRET") == request.headers.get("X-Badge")
        """);
    return cli.pipe(lines.getBytes(UTF_8), "repl", "--python", python, "--app", "app.py").words();
  }

  @Test
  void whyNamesTheSettingsAndHeadersThatDecided() {
    String app =
        """
        import sys
        sys.path.append("site-packages")
        import doorman
        from flask import *
        app = Flask(__name__)
        app.config.update(DOOR_LOCKED=True, DOOR_SECRET="open-sesame", SECRET_KEY="for a test",
                          JSON_SORT_KEYS=False, max_content_length=5)
        @app.get("/door")
        def door():
            return {"open": doorman.admits(), "floor": 1}
        @app.get("/list")
        def listed():
            return [{"error": "gone"}, 404]
        @app.get("/shelf", defaults={"n": 1})
        @app.get("/shelf/<int:n>")
        def shelf(n):
            get_flashed_messages()
            flash("Lent")
            return "a"
        """;
    String questions =
        """
        GET /door
        why is the badge header missing?
        why is it locked?
        why is the secret wrong?
        why is my config ignored?
        GET /list
        why
        GET /shelf/1
        why is there a redirect?
        GET /shelf
        why
        """;
    assertThat(answers(Pythons.flask3(), app, questions))
        .contains(
            "looked for the header `X-Badge`, which was not sent",
            "read the setting DOOR_LOCKED, which is True",
            "read the setting DOOR_SECRET, which is set",
            "no longer reads it; use app.json.sort_keys",
            "A known setting is spelled MAX_CONTENT_LENGTH",
            "`return body, 404`",
            "redirect_defaults = False",
            "first called at app.py:17")
        .doesNotContain("open-sesame");
  }

  @Test
  void sortedKeysAndAFormWithoutFormdataAreNamed() {
    String app =
        """
        from flask import *
        from wtforms import Form, StringField, validators
        app = Flask(__name__)
        class Search(Form):
            q = StringField(validators=[validators.InputRequired()])
        @app.get("/")
        def search():
            return {"ok": Search(q="Emma").validate(), "found": 0}
        """;
    String questions = "GET /?q=Emma\nwhy is the order changed?\nwhy is the form not valid?\n";
    assertThat(answers(Pythons.moreExtensions(), app, questions))
        .contains("app.json.sort_keys = False", "pass request.args", "This field is required")
        .doesNotContain("no form was submitted");
  }

  @Test
  void webInputKeepsOnlyTheLastValueUnlessTheDefaultIsAList() {
    String app =
        """
        import web
        class Pick:
            def GET(self):
                return str(len(web.input(b=[])))
        app = web.application(("/", "Pick"), globals(), autoreload=False)
        """;
    assertThat(answers(Pythons.webpy(), app, "GET /?a=1&a=2&b=1&b=2\nwhy only one value?\n"))
        .contains("2 values came for `a`")
        .doesNotContain("came for `b`");
  }
}
