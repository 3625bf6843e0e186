package dev.reqtrace.tracer.internal.facts;

import static dev.reqtrace.app.internal.report.Wording.remark;
import static dev.reqtrace.app.internal.report.Wording.summary;
import static dev.reqtrace.app.internal.report.Wording.trap;

import dev.reqtrace.app.internal.report.FactCode;
import dev.reqtrace.app.internal.report.Wording;

/**
 * The verdicts of Python libraries. One that a healthy request can get weighs 5 at most if a
 * condition may rest on it, since the condition then weighs one more.
 */
@SuppressWarnings("ImmutableEnumChecker") // A wording is not changed once it is made.
public enum LibraryCode implements FactCode {
  // WTForms, Flask-WTF and web.form
  FIELD_REFUSED(
      remark(
              "the field {field} was refused: {error} Its value was {value}",
              "field",
              "error",
              "value")
          .weighs(8, "form valid")),
  FIELD_NOT_SENT(
      remark(
              "the field {field} was refused: {error} The request has no field of that name; it has: {came}. An input is sent only if it has that name= and is inside the <form>",
              "field",
              "error",
              "came")
          .weighs(8, "form valid")),
  FIELD_GIVEN_NO_DATA(
      remark(
              "the field {field} was refused: {error} The form object was given no data for it. Flask-WTF takes a posted form and its files by itself if you pass nothing; plain WTForms needs Form(request.form)",
              "field",
              "error")
          .weighs(8, "form valid")),
  FIELD_GOT_NO_FILE(
      remark(
              "the field {field} was refused: {error} Only the name of the file was sent; the <form> needs enctype=\"multipart/form-data\"",
              "field",
              "error")
          .weighs(8, "form valid upload")),
  FIELD_HAS_CHOICES(
      remark(
              "the field {field} was refused: {error} Its value was {value}, and its choices were: {choices}. Choices must be set before validation, on a POST too; the value arrives as text, unless the field has coerce=int",
              "field",
              "error",
              "value",
              "choices")
          .weighs(8, "form valid select")),
  FIELD_COUNTS_AS_EMPTY(
      remark(
              "the field {field} was refused: {error} {value} was sent and read as {data}, which DataRequired counts as empty; InputRequired only checks that something was sent",
              "field",
              "error",
              "value",
              "data")
          .weighs(8, "form valid required zero")),
  FORM_REFUSED(remark("the form as a whole was refused: {error}", "error").weighs(8, "form valid")),
  FORM_NOT_SUBMITTED(
      remark(
              "the request is a {method}, so no form was submitted; a <form> posts only with method=\"post\"",
              "method")
          .weighs(3, "form valid")),
  CSRF_TOKEN_NOT_SENT(
      trap(
              "{field}: {error} Put {{ form.hidden_tag() }} inside the <form>; a script sends the token in the X-CSRFToken header, which CSRFProtect reads. In the REPL, GET the form's page and send it with `submit`",
              "field",
              "error")
          .weighs(8, "form valid 400")),
  CSRF_SESSION_LOST(
      trap(
              "{field}: {error} This request does not have the session that the form's page was made with: its cookie was not sent, or the session was cleared, or the secret key has changed",
              "field",
              "error")
          .weighs(8, "form valid 400 session")),
  CSRF_REFUSED(remark("{field}: {error}", "field", "error").weighs(8, "form valid 400")),

  // Databases
  NO_ROW_FOUND(
      remark("{statement} found no row", "statement").weighs(4, "sql query select empty found")),
  NO_ROW_CHANGED(
      remark("{statement} changed 0 rows", "statement").weighs(6, "save sql update delete")),
  ROWS_CHANGED(
      remark("{statement} changed {rows}", "statement", "rows")
          .weighs(3, "save sql update delete")),
  WRITE_NOT_COMMITTED(
      trap(
              "{write} was not committed in this request, so it is not saved; call commit() after it, on the same connection or session",
              "write")
          .weighs(9, "save sql update delete")),
  COMMIT_NOT_CALLED(
      trap(
              "{write} was not committed in this request, so it is not saved; {place} names commit but does not call it: write commit()",
              "write",
              "place")
          .weighs(9, "save sql update delete")),
  WRITE_ROLLED_BACK(
      remark("{write} was not saved: the app rolled it back before any commit", "write")
          .weighs(6, "save sql update delete")),
  WRITE_UNDONE_BY_ERROR(
      remark(
              "{write} was not saved: an error came before any commit, and it was rolled back",
              "write")
          .weighs(7, "save sql update delete")),
  NOTHING_TO_COMMIT(
      remark(
              "the commit had nothing to write. SQLAlchemy writes only objects that were given to session.add() and columns that were assigned a new value; it does not notice a change inside a list or dict")
          .weighs(5, "save sql update delete json")),
  DATABASE_IS_EMPTY(
      trap(
              "the database that was opened is {file}, and it has no tables. SQLite makes an empty file if the file does not exist: check the path, or create the tables first",
              "file")
          .weighs(9, "sql table")),
  TABLE_NOT_IN_FILE(
      trap("the database that was opened is {file}; its tables are: {tables}", "file", "tables")
          .weighs(9, "sql table")),
  TABLE_NOT_IN_THIS_FILE(
      trap(
              "the database that was opened is {file} (tables: {tables}), not {other}, which has the same name",
              "file",
              "tables",
              "other")
          .weighs(9, "sql table")),
  TABLE_NOT_IN_MEMORY(
      trap("this database is in memory, not in a file, so each new connection begins with no tables")
          .weighs(9, "sql table")),
  COLUMN_NOT_IN_FILE(
      remark(
              "the database that was opened is {file}. If the column is new, the table there is older: create_all() and CREATE TABLE IF NOT EXISTS do not change a table that exists",
              "file")
          .weighs(7, "sql table column")),

  // Errors that Flask's handlers never saw
  ERROR_TAKEN(summary("{error} → {taker}, instead of Flask", "error", "taker").weighs(4, "error")),
  ERROR_TAKEN_FROM_HANDLER(
      trap(
              "{taker} caught the error {error} and answered it, so Flask never looked for a handler; {handler} would have fitted. Handle it in that extension; Flask-RESTful passes errors on with PROPAGATE_EXCEPTIONS = True",
              "taker",
              "error",
              "handler")
          .weighs(9, "error")),

  // Flask-Login
  NOBODY_LOGGED_IN(
      remark("the session has no user id, so current_user is anonymous")
          .weighs(3, "login user anonymous")),
  LOGIN_NEEDED(
      remark(
              "Flask-Login refused the visitor: the session has no user id. login_user() puts it there, and the session cookie must come back")
          .weighs(7, "login user redirect 401")),
  USER_NOT_LOADED(
      trap(
              "the session has the user id {id}, but the user_loader gave None for it, so current_user is anonymous",
              "id")
          .weighs(9, "login user anonymous redirect 401")),
  USER_NOT_AUTHENTICATED(
      remark(
              "Flask-Login loaded a user but still refused the visitor: its is_authenticated is false, or the view asks for a fresh login")
          .weighs(8, "login user redirect 401")),
  USER_NOT_ACTIVE(
      trap("login_user did not log the user in, because the user's is_active is false")
          .weighs(9, "login user")),
  USER_HAS_NO_ID(
      trap("the user's get_id() gave None, so the next request cannot load this user")
          .weighs(9, "login user")),
  LOGGED_IN(remark("login_user put the user id {id} in the session", "id").weighs(3, "login user")),
  LOGIN_DROPPED(
      remark(
              "Flask-Login's strong session protection removed any login from the session, because the session was not made for this address and browser")
          .weighs(5, "login user session")),
  SENT_TO_LOGIN_VIEW(
      remark("Flask-Login redirects to its login_view, {view}", "view")
          .weighs(4, "login user redirect")),
  NO_LOGIN_VIEW(
      remark("Flask-Login has no login_view to redirect to, so it answers 401")
          .weighs(6, "login user redirect 401")),

  // Flask-CORS
  CORS_PATH_NOT_COVERED(
      trap(
              "Flask-CORS added no Access-Control-Allow-Origin header: {path} fits none of its resources ({resources})",
              "path",
              "resources")
          .weighs(8, "cors")),
  CORS_ORIGIN_REFUSED(
      trap(
              "Flask-CORS added no Access-Control-Allow-Origin header: the origin {origin} is not among those allowed ({allowed}). Scheme, host and port must be the same, with no slash at the end",
              "origin",
              "allowed")
          .weighs(8, "cors")),
  CORS_PREFLIGHT_FAILED(
      trap(
              "this CORS preflight got {status}, and a browser continues only after a status from 200 to 299. A preflight has no cookie or token, and follows no redirect",
              "status")
          .weighs(8, "cors")),
  CORS_METHOD_REFUSED(
      trap(
              "Flask-CORS does not allow the method {method} here, only {allowed}, so a browser will not send the request",
              "method",
              "allowed")
          .weighs(8, "cors")),
  CORS_HEADER_REFUSED(
      trap(
              "Flask-CORS does not allow the header {headers} here, only {allowed}, so a browser will not send the request",
              "headers",
              "allowed")
          .weighs(8, "cors")),
  CORS_WITHOUT_CREDENTIALS(
      remark(
              "Flask-CORS allows {origin}, but without credentials: a script that sends cookies needs supports_credentials=True",
              "origin")
          .weighs(4, "cors cookie")),

  // Flask-Caching
  CACHE_HIT(
      remark("the cache had a value under {entry}, which was stored earlier", "entry")
          .weighs(5, "cache update")),
  CACHE_MISS(remark("the cache had nothing under {entry}", "entry").weighs(3, "cache")),
  CACHE_HIT_OF_ANOTHER_REQUEST(
      trap(
              "the cache gave the page stored under {entry}, which was made for another query string or method. Neither is part of that name; see query_string=True and unless= of cached()",
              "entry")
          .weighs(8, "cache query")),
  CACHE_IS_OFF(
      remark(
              "the cache is a NullCache, which keeps nothing; set CACHE_TYPE, for example to SimpleCache, before the cache is set up")
          .weighs(5, "cache")),

  // web.py
  MAPPING_DROPPED(
      trap(
              "{pattern} was added to the app, but web.py's debug mode reloads the mapping from the module's list of URLs before each request, which drops it. Put it in that list, or pass autoreload=False to web.application",
              "pattern")
          .weighs(9, "404 route mapping"));

  private final Wording wording;

  LibraryCode(Wording wording) {
    this.wording = wording;
  }

  @Override
  public Wording wording() {
    return wording;
  }
}
