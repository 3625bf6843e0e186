package dev.reqtrace.tracer.internal.load;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.app.CookieJar;
import dev.reqtrace.app.Request;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.testing.Cases;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Pythons;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the model lacks or does otherwise is said in the trace. */
class BoundaryTest {
  @TempDir Path folder;

  private String shown(String setUp, String... lines) {
    Cli cli = new Cli(folder);
    cli.write("Shop.java", Cli.shop(setUp));
    return Pythons.words(
        cli.passing(
            Stream.concat(Stream.of("load Shop.java"), Stream.of(lines)).toArray(String[]::new)));
  }

  private String rendered(String template) {
    new Cli(folder).write("templates/base.html", "{% block a %}{% endblock %}\n{{ range(1, 2) }}");
    new Cli(folder).write("templates/page.html", template);
    return shown(
        "app.secretKey(\"k\"); app.post(\"/u/<int:id>\", \"user\", ctx -> { ctx.g().put(\"user\", new Object()); ctx.flash(\"hi\", \"info\"); return ctx.render(\"page.html\", java.util.Map.of(\"items\", java.util.List.of(7))); });",
        "POST /u/1?q=x -d name=ann",
        "response");
  }

  @Test
  void aSettingThatIsNotModelledIsMarkedInTheTraceAndInConfig() {
    assertThat(
            shown(
                "app.config().set(\"SERVER_NAME\", \"s.test\").set(\"TESTING\", true).set(\"MINE\", 1);",
                "GET /",
                "config"))
        .contains(
            "! not modelled",
            "here: SERVER_NAME, TESTING.",
            "TESTING true (not modelled",
            "MINE 1 SERVER_NAME");
  }

  @Test
  void aCookieThatABrowserDropsIsLostAndTheTreeSaysWhy() {
    assertThat(
            shown(
                "app.get(\"/\", ctx -> Response.of(\"\").cookie(\"big\", \"x\".repeat(5000)).setCookie(Cookie.of(\"s\", \"1\").secure()));",
                "GET http://shop.test/",
                "cookies",
                "GET https://shop.test/",
                "cookies"))
        .containsSubsequence(
            "drops the cookie `big`, as it is over the limit of 4096 bytes",
            "`s`, as it is marked Secure",
            "jar is empty",
            " s 1");
  }

  @Test
  void templatesHaveFlasksNames() {
    assertThat(
            rendered(
                "{{ request.form.name }} {{ request.form['name'] }} {{ request.args.get('q') }} {{ request.endpoint }} {{ request.url }} {{ request.path }} {{ url_for('user', id=2, _anchor='z') }} {{ url_for('user', {'id': 3}) }} {{ get_flashed_messages()[0] }} {{ get_flashed_messages(with_categories=true)[0][0] }}"))
        .contains("ann ann x user http://localhost/u/1?q=x /u/1 /u/2#z /u/3 hi info")
        .doesNotContain("Jinja");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '§',
      quoteCharacter = '"',
      textBlock =
          """
      {% if false %}{% elif true %}{% endif %}           § elif is elseif
      {{ 'a'|safe }}                                     § is |raw
      {% if g.user %}{% endif %}                         § x is not null
      {% if items %}{% endif %}                          § x is not empty
      {% with m = get_flashed_messages() %}{% endwith %} § {% set x
      {{ 'a' if true else 'b' }}                         § test ? a : b
      {% for i in items %}{{ loop.index }}{% endfor %}   § page.html:1: loop.index and loop.revindex count from 0
      {% if g.x == True %}{% endif %}                    § write true, false and null
      {{ g.x or 'b' }}                                   § default(b)
      {% extends 'base.html' %}                          § base.html:2: range(a, b) includes b
      """)
  void pastedJinjaIsPointedOut(String template, String advice) {
    assertThat(rendered(template)).contains(advice);
  }

  @Test
  void textAndCommentsAreNoJinja() {
    assertThat(
            rendered(
                "True or range( {# {{ loop.index }} #} {{ 'None or True' }} {% if true or false %}x{% endif %}"))
        .contains("200 OK")
        .doesNotContain("Jinja");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "shop"})
  void anAppMayBeSeveralFilesWithResourcesBesideThem(String pack) {
    Cli cli = new Cli(folder);
    String top = pack.isEmpty() ? "" : "package shop;\n";
    String below = pack.isEmpty() ? "db" : "shop.db";
    cli.write("mine/Shop.java", top + Cli.shop("Pages.addTo(app);"));
    cli.write(
        "mine/Pages.java",
        top
            + "class Pages {\n static void addTo(dev.reqtrace.app.App app) {\n app.get(\"/\", \"home\", ctx -> "
            + below
            + ".Words.hello() + new String(Pages.class.getResourceAsStream(\"end.txt\").readAllBytes())); } }");
    Path words =
        cli.write(
            "mine/db/Words.java",
            "package "
                + below
                + "; public class Words { public static String hello() { return \"hello\"; } }");
    cli.write("mine/end.txt", "!");
    cli.write("mine/Unrelated.java", "not Java");
    assertThat(cli.passing("load mine", "GET /", "source home").out())
        .contains("\"hello!\"", "Pages.java:", "app.get(");
    try (LiveApp live = new LiveApp("mine/Shop.java", folder)) {
      cli.write("mine/db/Words.java", Disk.readText(words).replace("\"hello\"", "\"goodbye\""));
      assertThat(
              Cases.trace(
                      live.upToDate(Out.silent(), Out.silent()),
                      Request.of("GET", "/"),
                      new CookieJar())
                  .response()
                  .body()
                  .text())
          .isEqualTo("goodbye!");
    }
    cli.write("mine/db/Words.java", "package " + below + ";\npublic class Words { oops }");
    assertThat(cli.script("load mine").err()).contains("Words.java:2:", "oops");
  }
}
