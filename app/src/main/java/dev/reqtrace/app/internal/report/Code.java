package dev.reqtrace.app.internal.report;

import static dev.reqtrace.app.internal.report.Wording.missing;
import static dev.reqtrace.app.internal.report.Wording.remark;
import static dev.reqtrace.app.internal.report.Wording.summary;
import static dev.reqtrace.app.internal.report.Wording.trap;

/** What a framework can report of the open step. */
@SuppressWarnings("ImmutableEnumChecker") // A wording is not changed once it is made.
public enum Code implements FactCode {
  THREAD_WAS_CLEAN(summary("nothing left on this thread")),
  PUSHED_BOTH(summary("app, request")),
  PUSHED_REQUEST_ONLY(summary("request; the app context and its g were already there")),
  POPPED_BOTH(summary("request, app")),
  POPPED_REQUEST_ONLY(summary("request")),
  POPPED_APP_ONLY(summary("app")),
  CONTEXT_LEFT_OPEN(
      trap(
          "the app context from {pushedAt} was never closed, so its g stays on this thread",
          "pushedAt")),
  NO_SECRET_KEY(summary("no secret key: no session")),
  NO_SESSION_COOKIE(summary("no cookie: empty session")),
  COOKIE_ACCEPTED(summary("signature is good")),
  COOKIE_REJECTED(
      summary("cookie rejected: empty session", "why")
          .and(Slot.TRAP, "the cookie was rejected: {why}")),
  SESSION_EMPTY(summary("empty: no cookie")),
  SESSION_UNCHANGED(summary("not modified: cookie not rewritten")),
  SESSION_EMPTIED(summary("emptied: cookie deleted")),
  SESSION_SIGNED(summary("modified: cookie signed and set")),
  SESSION_REFRESHED(summary("permanent: cookie refreshed")),
  COOKIE_TOO_LARGE(trap("the cookie has {size} bytes; browsers drop one over 4 KB", "size")),
  SESSION_CHANGED_LATE(trap("the session was already saved, so this change is lost")),
  SESSION_CHANGED_IN_PLACE(
      trap(
          "a list or map inside the session was changed, which Flask does not notice, so the change is lost; {advice}",
          "advice")),
  SESSION_FOUND(summary("found in the store")),
  NO_SESSION_ID(summary("no cookie: new session")),
  SESSION_ID_UNKNOWN(summary("the store has no such id: new session")),
  SESSION_EXPIRED(summary("expired: new session")),
  SESSION_STORED(summary("data to the store, id to the cookie")),
  SESSION_KILLED(summary("killed: removed from the store")),
  NO_PREFIX_FITS(summary("no prefix fits: to the main app")),
  METHOD_IN_LOWER_CASE(summary("the method `{method}` is not in upper case", "method")),
  AUTOMATIC_OPTIONS(summary("the framework answers OPTIONS itself")),
  NEW_HANDLER_OBJECT(summary("new {type}().{method}", "type", "method")),
  PATH_NOT_RESTORED(
      trap(
          "web.py remembers one old path only, so this one is not restored: the outer app goes on with the sub-app's shorter path")),
  RESULT_IGNORED(trap("what a {role} returns is ignored; throw to stop a request", "role")),
  NOT_MODELLED(
      trap(
          "not modelled, so without effect here: {settings}. To see what Flask does, trace the real app with --app app.py",
          "settings")),
  RENDERING(summary("{template}", "template")),
  JINJA_DIFFERS(trap("this is Pebble, not Jinja. {differences}", "differences")),
  BROUGHT_ITS_RESPONSE(summary("it brings its own response, so no handler is asked")),
  MADE_BUT_NOT_THROWN(
      trap(
          "a {status} was made but not thrown out of the function: its status and headers count, and the body is what was returned",
          "status")),
  FORM_VALID(summary("valid")),
  FORM_INVALID(summary("invalid: {fields}", "fields")),
  TEARING_DOWN_AFTER(summary("error: {error}", "error")),
  HANDLER_CHOSEN(summary("{error} → {handler}", "error", "handler")),
  HANDLER_GAVE_NO_STATUS(
      trap("{handler} gave no status, so the error goes out as 200 OK", "handler")),
  ROUTER_REDIRECT(
      summary("the router's redirects are never offered to handlers: it goes out as it is")),
  NO_HANDLER_FOR_STATUS(summary("no handler for {status}: the default page", "status")),
  NO_HANDLER_FOR_CLASS(summary("no handler for {type}", "type")),
  UNHANDLED_ERROR(summary("unhandled error → {status}", "status")),
  SECOND_ERROR(
      trap("a second error is ignored: it came while the error page was being finished, so that page goes out as it is")
          .weighs(4, "error")),
  THROWN_REDIRECT(summary("a redirect, thrown to skip the rest")),
  DEFAULT_PAGE(summary("{status} → the default page", "status")),
  ERRORS_OWN_TEXT(summary("{status} → its own text", "status")),
  THROWN_STATUS_ANSWERS(summary("the thrown {status} → response", "status")),
  ERROR_ESCAPED(summary("the error escaped every layer: a plain 500")),
  ALREADY_A_RESPONSE(summary("already a response")),
  STREAM_BECAME_BODY(summary("stream → body in chunks")),
  VALUE_BECAME_BODY(summary("{from} → {to}, {size:bytes}", "from", "to", "size")),
  RETURNED_NOTHING(trap("nothing was returned, and web.py sends that as the text None")),
  RETURNED_AN_OBJECT(trap("web.py prints any value as text; for JSON return Response.json(…)")),
  HEAD_CHANGED_LATE(trap("the status and headers have already gone out, so this change is lost")),
  UNLOAD_WAITS(summary("{hook} will run after the last chunk", "hook")),
  CHUNK_MADE(summary("{chunk}", "chunk")),
  CHUNK_MADE_EARLIER(summary("{chunk}, made earlier", "chunk")),
  SENT(summary("{status}, {size:bytes}", "status", "size")),
  SENT_IN_CHUNKS(summary("{status}, {size:bytes} in chunks", "status", "size")),
  STREAM_FAILED(summary("broken off after {size:bytes}: the stream failed", "size")),
  CLIENT_LEFT_STREAM(summary("broken off after {size:bytes}: the client left", "size")),
  CLIENT_LEFT(summary("the client left")),
  LEFTOVERS_DROPPED(summary("dropped {contexts}", "contexts")),
  DISPATCHED(summary("to the app at {prefix}", "prefix")),
  MATCHED(summary("{pattern} → {endpoint}", "pattern", "endpoint")),
  MATCHED_WITH(summary("{pattern} → {endpoint}, {variables}", "pattern", "endpoint", "variables")),
  MATCHED_SUB_APP(summary("{prefix} → a sub-app", "prefix")),
  NOT_MODIFIED(
      remark(
          "the request came with {header}, and the browser's copy is still up to date, so no body is sent",
          "header")),
  FORM_NOT_MULTIPART(
      missing(
          "asked for `{name}`; the form is not multipart/form-data, so it holds no files: give it that enctype",
          "name")),
  FIELD_CAME_ELSEWHERE(
      missing(
          "asked for `{name}`; it came in the {other}, not in the {place}",
          "name",
          "place",
          "other")),
  OTHER_FIELDS_CAME(
      missing("asked for `{name}`; the {place} has {fields}", "name", "place", "fields")),
  BODY_IS_NO_FORM(missing("asked for `{name}`; the body is {type}, not a form", "name", "type"));

  private final Wording wording;

  Code(Wording wording) {
    this.wording = wording;
  }

  @Override
  public Wording wording() {
    return wording;
  }
}
