package dev.reqtrace.tracer.internal.explain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Pythons;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What a bare why makes of the lines of a Python app. */
@Timeout(120)
class LinesTest {
  @TempDir Path folder;

  private String why(String python, String source, String request) {
    new Cli(folder).write("lines.py", source);
    return Pythons.script(folder, python, "lines.py", request, "why").words();
  }

  @Test
  void aValueThatGLacksLeadsToTheSkippedHookThatSetsIt() {
    String source =
        """
        from flask import Flask, g
        app = Flask(__name__)
        @app.before_request
        def closed():
            return "closed"
        @app.before_request
        def load_user():
            g.user = "ann"
        @app.after_request
        def sign(response):
            response.headers["User"] = g.user
            return response
        """;
    assertThat(why(Pythons.flask3(), source, "GET /"))
        .containsSubsequence("`g.user` is set by load_user", "which did not run: closed");
  }

  @Test
  void aLostChangeInsideTheSessionLeadsToTheFunctionThatMadeIt() {
    String source =
        """
        from flask import Flask, session
        app = Flask(__name__)
        app.secret_key = "dev"
        @app.get("/")
        def add():
            session.setdefault("cart", []).append(1)
            return "added"
        """;
    assertThat(why(Pythons.flask3(), source, "GET /\nGET /"))
        .contains("In add (lines.py:4): A list or map inside the session was changed");
  }

  @Test
  void aValueThatAWebpySessionNeverHadIsNamed() {
    String source =
        """
        import web
        app = web.application(("/", "Index"), globals(), autoreload=False)
        session = web.session.Session(app, web.session.MemoryStore())
        class Index:
            def GET(self):
                return str(session.visits)
        """;
    assertThat(why(Pythons.webpy(), source, "GET /"))
        .contains("This session has no `session.visits`");
  }

  @Test
  void anAnswerToOptionsIsNotTakenForARefusedForm() {
    String source =
        """
        from flask import Flask, redirect, request
        app = Flask(__name__)
        @app.route("/", methods=["POST", "OPTIONS"])
        def save():
            if request.form.get("title"):
                return redirect("/done")
            return "form"
        """;
    assertThat(why(Pythons.flask3(), source, "POST /")).doesNotContain("Nothing unusual");
    assertThat(why(Pythons.flask3(), source, "OPTIONS /")).contains("Nothing unusual");
  }
}
