package dev.reqtrace.tracer.internal.facts;

import static dev.reqtrace.app.internal.report.Wording.miss;
import static dev.reqtrace.app.internal.report.Wording.remark;
import static dev.reqtrace.app.internal.report.Wording.skip;
import static dev.reqtrace.app.internal.report.Wording.summary;
import static dev.reqtrace.app.internal.report.Wording.trap;

import dev.reqtrace.app.internal.report.FactCode;
import dev.reqtrace.app.internal.report.Slot;
import dev.reqtrace.app.internal.report.Wording;

/** The facts that only the real Flask and web.py give rise to. */
@SuppressWarnings("ImmutableEnumChecker") // A wording is not changed once it is made.
public enum PythonCode implements FactCode {
  PAUSED_AT_AWAIT(summary("waits at an await, and goes on below")),
  THREAD_LOCALS_CLEARED(summary("web.ctx and other thread-locals emptied")),
  CTX_FILLED(summary("web.ctx filled from the request")),
  CONTEXT_KEPT_FOR_STREAM(summary("put off: a stream still needs the context")),
  COOKIE_FORGED(
      summary("cookie rejected: empty session")
          .and(
              Slot.TRAP,
              "the cookie was rejected: its signature is wrong (edited, or signed with another key)")),
  COOKIE_EXPIRED(
      summary("cookie rejected: empty session")
          .and(Slot.TRAP, "the cookie was rejected: it has expired")),
  SESSION_OPENED_BY(summary("looked up by {type}", "type")),
  SESSION_SAVED_BY(summary("saved by {type}: cookie set", "type")),
  SESSION_OF_DEBUG_COPY(
      trap(
          "web.py's debug mode imported {file} a second time. This code uses that copy's session, but the copy's app is not the one that runs, so the session is never opened or saved. Set web.config.debug = False before the app is made",
          "file")),
  SESSION_OF_A_COPY(
      trap(
          "{file} runs as the program and was also imported. This code uses that copy's session, but the copy's app is not the one that runs, so the session is never opened or saved. Put the session in web.ctx from a load hook, and use it from there",
          "file")),
  SESSION_WOULD_BE_COPIED(
      trap(
          "this session works here, but not with `python {file}`: there web.py's debug mode imports the file a second time, and this code gets that copy's session, which is never opened or saved. To see that, add --main. To fix it, set web.config.debug = False before the app is made",
          "file")),
  NAME_ONLY_IN_MAIN(
      trap(
          "web.py's debug mode imported {file} a second time and runs the handlers of that copy. It has no `{name}`, which is set under if __name__ == \"__main__\". Set web.config.debug = False before the app is made",
          "file",
          "name")),
  WRONG_CONTENT_LENGTH(
      trap(
          "Content-Length says {said}, but the body has {size:bytes}, so a browser drops the rest or waits for more",
          "said",
          "size")),
  ANSWER_NOT_RETURNED(
      trap(
              "`{call}` made a response, but the line does not return it; write return before it",
              "call")
          .weighs(9, "redirect response return")),
  PAGE_NOT_RETURNED(
      trap("`{call}` made a page, but the line does not return it; write return before it", "call")
          .weighs(9, "template response return")),
  WRONG_KIND_IN_LIBRARY(
      Wording.remark(
              "the error began in {package}'s {function}, at `{source}`. There it had `{held}`, and a {type} is the wrong kind of value: find the place where your code passed that value",
              "package",
              "function",
              "source",
              "held",
              "type")
          .weighs(3, "error")),
  ROUTE_NOT_REGISTERED(
      remark(
              "the route `{rule}` is written at {at}, but the running app does not have it: {why}",
              "rule",
              "at",
              "why")
          .weighs(9, "route url missing found")),
  ROUTE_HAS_PREFIX(
      remark(
              "the route `{rule}` at {at} is registered under a prefix, so its URL is `{real}`",
              "rule",
              "at",
              "real")
          .weighs(8, "route url missing found blueprint")),
  NEAREST_RULES(
      remark("the app's most similar rules: {rules}", "rules")
          .weighs(5, "route url missing found")),
  METHOD_NOT_LISTED(
      remark(
              "the route of {view} at {at} does not list {method}. If it should accept this method, write route(…, methods=[{methods}]) there; if not, correct the URL that the request was sent to, such as the form's action",
              "view",
              "at",
              "method",
              "methods")
          .weighs(8, "route method allowed form")),
  UPLOAD_AT_ITS_END(
      remark(
              "the uploaded file `{name}` has {size:bytes}, but an earlier save() or read() already read it to the end, so this gets nothing. Call seek(0) on it first",
              "name",
              "size")
          .weighs(9, "upload file empty")),
  TEMPLATE_TAKES_NOTHING(
      remark(
              "{template} was called with {given}, but it takes none. Its first line must name them, as in `$def with (name)`",
              "template",
              "given")
          .weighs(9, "template argument")),
  TEMPLATE_TAKES_OTHERS(
      remark(
              "{template} was called with {given}, which does not fit the names in its `$def with` line: {takes}",
              "template",
              "given",
              "takes")
          .weighs(9, "template argument")),
  TEMPLATE_LACKS_NAME(
      remark(
              "{template} uses `{name}`, but a template sees only the names in its `$def with` line, a few built-in ones, and those given to web.template.render in globals",
              "template",
              "name")
          .weighs(9, "template variable undefined")),
  PREFIX_IS_PLAIN_TEXT(
      remark(
              "the sub-application at `{prefix}` was skipped: its prefix is compared as plain text, not as a regex. Mount it once for each plain prefix",
              "prefix")
          .weighs(8, "route url subapp mount")),
  FIELD_DATA_REPLACED(
      remark(
              "the app replaced `{field}.data` after the form was built, so what the visitor sent is lost. Set a form's data only on GET, or build it with obj=",
              "field")
          .weighs(8, "form edit saved old update")),
  LOGGED_WITH(summary("{remark}", "remark")),
  HEAD_NOT_LATIN_1(
      trap(
          "{header} has a character outside Latin-1, which a server cannot send; encode it, as with urllib.parse.quote",
          "header")),
  SQL_PARAMETERS(summary("{parameters}", "parameters")),
  DECORATOR_ABOVE_ROUTE(
      trap(
          "@{decorator} stands above the route's decorator, so the route has {view} without it and it guards nothing; move it below",
          "decorator",
          "view")),
  AFTER_HOOK_RETURNED_NOTHING(
      trap("an after hook must return the response, and this returned None")),
  RETURNED_A_PYTHON_OBJECT(
      trap("web.py sends any value as its str(); for JSON return json.dumps(…)")),
  ERROR_PROPAGATES(
      summary("debug or testing mode: the error goes on to the server, past any handler for 500")),
  SERVER_ANSWERS_500(summary("500: the app gave no answer, so the server does")),
  ABORTED_BEFORE_AN_ANSWER(summary("500: aborted")),
  HEAD_REFUSED(trap("the server answers 500 instead: {why}", "why")),
  NOT_IN_FLASK(skip("Flask has no such stage")),
  NOT_IN_WEBPY(skip("web.py has no such stage")),
  STATIC_FILE(skip("web.py's server sends files in ./static itself")),
  ERROR_WENT_PAST(skip("an error went past the framework")),
  APP_NOT_CALLED(skip("the app was never called")),
  PROCESS_GONE(skip("the Python process has ended")),
  REQUEST_REFUSED(miss("the request was refused: {why}", "why"));

  private final Wording wording;

  PythonCode(Wording wording) {
    this.wording = wording;
  }

  @Override
  public Wording wording() {
    return wording;
  }
}
