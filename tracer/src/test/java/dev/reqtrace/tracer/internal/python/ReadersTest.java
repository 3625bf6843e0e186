package dev.reqtrace.tracer.internal.python;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Pythons;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A library's own verdict reaches the tree or the answer to why. */
@Timeout(120)
class ReadersTest {
  private static final String FROM_A = " -H 'Origin: http://a.test'";
  private static final String PREFLIGHT =
      "OPTIONS /open/news" + FROM_A + " -H 'Access-Control-Request-Method: ";

  @TempDir Path folder;

  private String words(String python, String app, String... lines) {
    Cli.Result result = Pythons.script(folder, python, "libraries/" + app, lines);
    assertThat(result.status()).as(result.err()).isZero();
    return result.words().replaceAll("( │)+", "");
  }

  private String club(String... lines) {
    return words(Pythons.moreExtensions(), "club.py", lines);
  }

  @Test
  void aRefusedFormGivesEachFieldsErrorButNoPassword() {
    assertThat(
            club(
                "GET /join",
                "why welcome",
                "POST /join?csrf -d name=a -d guests=0 -d room=1 -d word=tiny-word",
                "why welcome",
                "POST /join -d nmae=a -d guests=two -d room=9",
                "why did the form not validate?",
                "POST /plain -d name=a",
                "why",
                "POST /protected",
                "why 400"))
        .containsSubsequence(
            "The request is a GET, so no form was submitted",
            "was not called: `form.validate_on_submit()` at club.py:64 was false",
            "\"0\" was sent and read as 0, which DataRequired counts as empty",
            "at least 20 characters long. Its value was (not shown)",
            "csrf_token: The CSRF token is missing. Put {{ form.hidden_tag() }}",
            "no field of that name; it has: nmae, guests, room",
            "Not a valid integer value. Its value was \"two\"",
            "Its value was \"9\", and its choices were: 1, 2",
            "The form object was given no data for it",
            "CSRFProtect: The CSRF token is missing.")
        .doesNotContain("tiny-word");
  }

  @Test
  void aWriteThatIsNotSavedSaysWhatBecameOfIt() {
    assertThat(
            club(
                "POST /orm/commit",
                "why was it not saved?",
                "POST /orm/add-flush-rollback",
                "why was it not saved?",
                "POST /orm/add-flush-fail",
                "why was it not saved?",
                "POST /orm/add-flush",
                "why was it not saved?",
                "POST /orm/add",
                "POST /orm/rename",
                "POST /other",
                "POST /raw -d 'sql=delete from member'"))
        .containsSubsequence(
            "The commit had nothing to write",
            "the app rolled it back",
            "an error came before any commit",
            "The INSERT into member at club.py:94 was not committed",
            "! the new Member at club.py:86 was not committed",
            "! the change to Member.name was not committed",
            "update member set name = name where id = ? id=1",
            "! the UPDATE of member at club.py:115",
            "! the DELETE from member at club.py:105 was not committed");
  }

  @Test
  void aCommitThatIsOnlyNamedIsPointedOut() {
    new Cli(folder)
        .write(
            "libraries/slip.py",
            """
            import flask, sqlite3
            app = flask.Flask(__name__)
            @app.post("/")
            def save():
                db = sqlite3.connect(":memory:")
                db.execute("create table tally (n)")
                db.execute("insert into tally values (1)")
                db.commit
                return "saved"
            """);
    assertThat(words(Pythons.flask3(), "slip.py", "POST /", "why"))
        .contains("slip.py:8 names commit but does not call it");
  }

  @Test
  void aSubclassThatAnswersAnErrorItselfIsNamedWithTheHandlerThatItPassedOver() {
    new Cli(folder)
        .write(
            "libraries/eager.py",
            """
            import flask
            class Eager(flask.Flask):
                def handle_user_exception(self, error):
                    return ("mine", 500) if flask.request.args else super().handle_user_exception(error)
            app = Eager(__name__)
            @app.errorhandler(404)
            def lost(error):
                return "lost", 404
            """);
    assertThat(words(Pythons.flask3(), "eager.py", "GET /nowhere", "GET /nowhere?take=1"))
        .containsOnlyOnce("caught the error")
        .containsSubsequence("404 → lost", "Eager caught the error 404", "lost would have fitted");
  }

  @Test
  void aStatementTellsItsRowsAndAMissingTableItsFile() {
    assertThat(
            club(
                "POST /raw?commit -d 'sql=delete from member where id = ?' -d with=99",
                "why was it not deleted?",
                "POST /raw -d 'sql=select * from member where name = ?' -d with=zed",
                "why is the query empty?",
                "POST /raw -d 'sql=select age from member'",
                "why",
                "POST /raw -d 'sql=select * from members'",
                "POST /raw?file=new.db -d 'sql=select * from member'",
                "POST /raw?file=club.db -d 'sql=select * from member'",
                "POST /raw?file=:memory: -d 'sql=select * from member'"))
        .containsSubsequence(
            "The DELETE from member with id=\"99\" changed 0 rows",
            "The SELECT from member with name=\"zed\" found no row",
            "do not change a table that exists",
            "its tables are: member",
            "and it has no tables",
            "which has the same name",
            "this database is in memory");
  }

  @Test
  void extensionsSayWhyTheyActedOrDidNot() {
    assertThat(
            club(
                "GET /lounge",
                "why",
                "why status",
                "GET /door?id=2",
                "GET /door?id=3",
                "GET /lounge",
                "why",
                "GET /bills",
                "GET /news" + FROM_A,
                "GET /open/news -H 'Origin: http://b.test'",
                "why",
                PREFLIGHT + "DELETE'",
                PREFLIGHT + "PUT' -H 'Access-Control-Request-Headers: x-ok, x-no'",
                "GET /cached?page=1",
                "GET /cached?page=2",
                "GET /uncached",
                "why does the cache keep nothing?"))
        .containsSubsequence(
            "refused the visitor: the session has no user id",
            "The status is 302: login_required",
            "login_user did not log the user in",
            "user id \"3\", but the user_loader gave None",
            "Api.error_router of flask_restful caught the error NoAuthorizationError",
            "handle_auth_error would have fitted",
            "/news fits none of its resources (/open/*)",
            "the origin http://b.test is not among those allowed (http://a.test)",
            "does not allow the method DELETE",
            "does not allow the header x-no",
            "made for another query string",
            "is a NullCache");
  }

  @Test
  void theSameLibrariesUsedRightlyGiveNoWarning() {
    assertThat(
            club(
                "GET /join",
                "POST /join -d name=a -d guests=2 -d room=1 -d word=twenty-letters-or-more",
                "GET /door?id=1",
                "GET /lounge",
                "why",
                "POST /orm/add-commit",
                "POST /orm/rename-flush-commit",
                "POST /other?commit",
                "why",
                "GET /open/news" + FROM_A,
                PREFLIGHT + "PUT' -H 'Access-Control-Request-Headers: x-ok'",
                "GET /cached?page=1",
                "GET /cached?page=1",
                "why is the page old?",
                "DELETE /bills"))
        .containsSubsequence(
            "Nothing unusual", "Nothing unusual", "had a value under \"view//cached\"", "410 Gone")
        .containsOnlyOnce("INSERT INTO member")
        .doesNotContain(" ! ");
  }

  @Test
  void webpyTellsItsFormsNotesItsRowsAndWhatTheReloaderDropped() {
    assertThat(
            words(
                Pythons.webpy(),
                "desk.py",
                "POST /tidy",
                "why was it not deleted?",
                "POST /sign -d year=x -d word=tiny-word",
                "why did the form not validate?",
                "POST /late",
                "why Sign.POST"))
        .containsSubsequence(
            "The DELETE from paper with id=7 changed 0 rows",
            "The field year was refused: four digits. Its value was \"x\"",
            "too short. Its value was (not shown)",
            "did not run: /late was added to the app, but web.py's debug mode reloads")
        .doesNotContain("tiny-word", "blueprint");
  }
}
