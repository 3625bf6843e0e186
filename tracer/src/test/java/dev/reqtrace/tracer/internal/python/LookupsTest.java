package dev.reqtrace.tracer.internal.python;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Pythons;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an app sought in vain, or made to no effect, is the answer to why. */
@Timeout(120)
class LookupsTest {
  private static final String FILES =
      """
      templates/base.html      | <main>{% block body %}{% endblock %}</main>
      templates/slip.html      | ⏎{{ booktitle }}
      templates/other.html     | {{ name }}
      templates/field.html     | {{ book.titel }}
      templates/row.html       | {{ row.title }}
      templates/loop.html      | {% for one in loans %}{{ one }}{% endfor %}
      templates/deep.html      | {{ reader.name }}
      templates/uncalled.html  | {{ book.title.upper }}
      templates/block.html     | {% extends "base.html" %}⏎{% block content %}a{% endblock %}
      templates/outside.html   | {% extends "base.html" %}⏎⏎<p>a</p>{% block body %}{% endblock %}
      templates/sum.html       | {% set n = 0 %}{% for i in [1] %}{% set n = n + i %}{% endfor %}{{ n }}
      templates/macros.html    | {% macro title() %}{{ book_title }}{% endmacro %}
      templates/imports.html   | {% import "macros.html" as m %}{{ m.title() }}
      templates/markup.html    | {{ note }}
      templates/includes.html  | {% include "Base.html" %}
      templates/errors.html    | {{ get_flashed_messages(category_filter=["error"]) }}
      templates/index.html     | the app's
      templates/good.html      | {% extends "base.html" %}<!-- a -->{% block body %}{% block inner %}{% endblock %}{% if error %}{{ error }}{% endif %}{{ a is defined }}{{ b|default("") }}{{ "c" if d }}{{ request.form["title"] }}{{ book.subtitle }}{{ book.title.upper() }}{% include "no.html" ignore missing %}{{ get_flashed_messages() }}{% endblock %}
      template/lost.html       | a
      static/css/site.css      | a
      desk/static/desk.css     | a
      desk/templates/index.html | the desk's
      """;

  private static final String APP =
      """
      from flask import *
      from werkzeug.middleware.proxy_fix import ProxyFix
      app = Flask(__name__)
      app.secret_key = "for a test"
      app.wsgi_app = ProxyFix(app.wsgi_app, x_proto=0, x_host=1)
      desk = Blueprint("desk", __name__, static_folder="desk/static", template_folder="desk/templates")
      desk.add_url_rule("/desk/", "home", lambda: render_template("index.html"))
      app.register_blueprint(desk)

      @app.get("/page/<path:name>")
      def page(name):
          if "flash" in request.args:
              flash("Lent")
          return render_template(name + ".html", book_title="Emma", book={"title": "Emma"}, row=("Emma",), note="<b>new</b>")

      @app.get("/late")
      def late():
          text = render_template("errors.html")
          flash("Lent")
          return text

      @app.post("/json")
      def lend():
          data = request.get_json()
          return {"got": data.get("book_id"), "plain": type(data) is dict}

      @app.route("/fields", methods=["GET", "POST"])
      def fields():
          return [request.args.get("n", 1, type=int), session.get("reader"), request.headers.get("X-Shelf"), request.cookies.get("theme")]

      @app.post("/upload")
      def upload():
          return "yes" if "cover" in request.files else "no"

      @app.post("/raw")
      def raw():
          return request.data

      @app.post("/twice")
      def twice():
          request.stream.read()
          return str(request.form.get("a"))

      @app.get("/cookie/<int:same>")
      def cookie(same):
          response = make_response("a")
          response.set_cookie("theme", "dark")
          response.headers["X-Shelf"] = "3"
          return response if same else "a"

      @app.get("/download")
      def download():
          return send_file("site.css")

      def keep(thing):
          return thing

      @app.get("/proxies")
      def proxies():
          g.shelf = 3
          g.api_token = "tok-79792266297612001"
          keep(g)
          keep(session)
          return "a"
      """;

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void writeTheApp() {
    cli = new Cli(folder);
    cli.write("app.py", APP);
    for (String[] file : FILES.lines().map(line -> line.split(" +\\| ", 2)).toList()) {
      cli.write(file[0], file[1].replace('⏎', '\n'));
    }
  }

  private Cli.Result type(String python, String lines) {
    Cli.Result result =
        cli.pipe((lines + "\n").getBytes(UTF_8), "repl", "--python", python, "--app", "app.py");
    assertThat(result.err()).isEmpty();
    return result;
  }

  /** Each row is a request, a question, and what the answer holds. All share one process. */
  private String answers(String python, String table) {
    List<String[]> rows = table.lines().map(row -> row.split(" +\\| ", -1)).toList();
    String out =
        type(python, String.join("\n", rows.stream().map(row -> row[0] + "\n" + row[1]).toList()))
            .out();
    String[] parts = out.split("(?m)^(?=(GET|POST) /\\S* → )", -1);
    assertThat(parts).hasSameSizeAs(rows);
    assertSoftly(
        each -> {
          for (int i = 0; i < parts.length; i++) {
            String answer = parts[i].replaceFirst("(?s).*\n└─ [^\n]*", "");
            each.assertThat(
                    answer.replaceAll("\\s+", " ").replaceAll("Earlier, in .*?(?= \\d\\. |$)", ""))
                .as(rows.get(i)[0])
                .contains(rows.get(i)[2]);
          }
        });
    return out;
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void whyNamesWhatWasSoughtAndWhatIsThere(int flask) {
    answers(
        Pythons.flask(flask),
        """
        GET /page/markup   | why are the html tags shown as text? | shows <b> as text
        GET /page/base     | why is the child template's content missing? | nothing filled `body`
        GET /page/slip     | why | `booktitle` is undefined at slip.html:2, and was printed as nothing; the template was given `book_title`
        GET /page/other    | why | The view passed `book_title`, `book`, `row`, `note`, which no template of this page uses
        GET /page/field    | why | `titel` is undefined at field.html:1, and was printed as nothing; the dict has `title`
        GET /page/row      | why | the template looked for it in a value of type tuple
        GET /page/loop     | why | `loans` is undefined at loop.html:1, and was looped over as empty
        GET /page/deep     | why 500 | `reader` is undefined at deep.html:1, and was asked for a field. The view passed
        GET /page/uncalled | why | write upper() to call it
        GET /page/block    | why | `content` at block.html:2 is never shown: base.html has no block of that name; it has `body`
        GET /page/outside  | why | content at outside.html:3 is never shown
        GET /page/sum      | why | `n` at sum.html:1 lasts only for that iteration of the loop
        GET /page/imports  | why | only if the import says `with context`
        GET /desk/         | why | led to templates/index.html, not to this blueprint's desk/templates/index.html
        GET /page/lost     | why 500 | not found in templates/, desk/templates/. There is template/lost.html
        GET /page/templates/row | why 500 | The most similar name there is `row.html`
        GET /page/includes | why 500 | The most similar name there is `base.html`
        GET /static/site.css | why 404 | not found in static/. The most similar name there is `css/site.css`
        GET /static/zebra.png | why 404 | No file with such a name
        GET /static/desk.css | why 404 | desk/static/desk.css, which desk.static would send
        GET /css/site.css  | why 404 | url_for('static', filename='css/site.css')
        GET /download      | why 500 | static/css/site.css
        POST /json -H 'Content-Type: application/json' -d "{'a': 1}" | why 400 | "Expecting property name enclosed in double quotes" at line 1, column 2: JSON needs double quotes
        POST /json -H 'Content-Type: application/json' -d a=1 | why 400 | this looks like a form
        POST /json -H 'Content-Type: application/json' | why 400 | this POST request has no body
        POST /json -d {}   | why | here that is application/x-www-form-urlencoded
        POST /json --json '{"bookId": 1}' | why | app.py:25 looks for `book_id` in the JSON body, which has `bookId` instead
        POST /json --json '"{}"' | why | encoded it twice
        GET /fields?n=two  | why | type=int could not convert it
        GET /fields?n=1&n=2 | why only one value? | has 2 values for `n`
        GET /fields        | why is reader missing from the session? | came without the session's cookie
        GET /fields -H 'XShelf: 1' | why | it is spelled `Xshelf`
        POST /fields -d n=1 | why | never read the body
        POST /upload -d cover=a.png | why | give it that enctype
        POST /upload -H 'Content-Type: multipart/form-data' -d a | why | multipart/form-data without a boundary
        POST /raw -d a=1   | why | 3 bytes were read as a form
        POST /twice -d a=1 | why | a stream can be read only once
        GET /cookie/0      | why | cookie `theme` was set on a response at app.py:47
        GET /cookie/0      | why | header `X-Shelf` was set on a response at app.py:48
        GET /desk -H 'X-Forwarded-Proto: https' | why 308 | ProxyFix(app.wsgi_app, x_proto=1)
        GET /page/errors?flash | why | includes `message`
        GET /late          | why | before flash() ran
        GET /page/index    | why is the message not shown? | nothing that ran called get_flashed_messages()
        """);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aHealthyRequestHasNothingUnusual(int flask) {
    String out =
        answers(
            Pythons.flask(flask),
            """
            GET /page/good?flash | why | Nothing unusual
            GET /static/css/site.css | why | Nothing unusual
            POST /json --json '{"book_id": 1}' | why | Nothing unusual
            POST /json --json '{"shelf": 1}' | why | Nothing unusual
            GET /fields?n=2 | why | Nothing unusual
            GET /fields | why | Nothing unusual
            POST /raw --json {} | why | Nothing unusual
            GET /cookie/1 | why | Nothing unusual
            GET /desk -H 'X-Forwarded-Host: books.test' | why is it an old link? | 308
            """);
    assertThat(out).doesNotContain(" ! ", "ProxyFix(").contains("\"plain\": True");
  }

  @Test
  void aProxyIsShownAsWhatItStandsForAndMaskedLikeIt() throws IOException {
    assertThat(type(Pythons.flask3(), "GET /proxies\nexport t.json").words())
        .contains("→ {\"shelf\": 3,", "→ {}")
        .doesNotContain("LocalProxy");
    assertThat(Files.readString(folder.resolve("t.json")))
        .contains("shelf")
        .doesNotContain("79792266297612001", "Vary");
  }

  @Test
  void webpysTemplatesAndFilesAreSoughtToo() {
    cli.write(
        "app.py",
        """
        import jinja2, web
        pages = jinja2.Environment(loader=jinja2.FileSystemLoader("templates"))
        class Lost:
            def GET(self):
                return web.template.render("templates").lost()
        class Slip:
            def GET(self):
                return pages.get_template("slip.html").render(book_title="Emma")
        app = web.application(("/lost", "Lost", "/slip", "Slip"), globals(), autoreload=False)
        """);
    answers(
        Pythons.webpy(),
        """
        GET /lost | why 500 | There is template/lost.html
        GET /slip | why | the template was given `book_title`
        GET /static/site.css | why 404 | The most similar name there is `css/site.css`
        """);
  }
}
