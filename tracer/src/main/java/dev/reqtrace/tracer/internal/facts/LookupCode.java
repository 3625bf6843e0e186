package dev.reqtrace.tracer.internal.facts;

import static dev.reqtrace.app.internal.report.Wording.remark;
import static dev.reqtrace.app.internal.report.Wording.trap;

import dev.reqtrace.app.internal.report.FactCode;
import dev.reqtrace.app.internal.report.Wording;

/**
 * What a Python app sought and did not find, and what it made to no effect. What a healthy request
 * may also do weighs at most 5, since a condition that rests on it weighs one more.
 */
@SuppressWarnings("ImmutableEnumChecker") // A wording is not changed once it is made.
public enum LookupCode implements FactCode {
  NAME_ABSENT(
      remark(
              "the app looked for `{name}` in the {place}, where there is {has}",
              "name",
              "place",
              "has")
          .weighs(4, "missing key")),
  NAME_SPELLED_OTHERWISE(
      remark(
              "the app looked for `{name}` in the {place}, where it is spelled `{near}`",
              "name",
              "place",
              "near")
          .weighs(7, "missing key")),
  SESSION_CAME_EMPTY(
      remark(
              "`{name}` is not in the session: the request came without the session's cookie",
              "name")
          .weighs(4, "missing key lost")),
  NO_BODY_CAME(
      remark(
              "the app looked for `{name}` in the {place}, but this {method} request has no body. A browser sends only inputs that have a name, and in the body only with method=\"post\"",
              "name",
              "place",
              "method")
          .weighs(4, "missing field")),
  FIRST_OF_SEVERAL(
      remark(
              "the {place} has {count} values for `{name}`, and this gives only the first; getlist gives them all",
              "place",
              "count",
              "name")
          .weighs(5, "one multiple checkbox select list")),
  LAST_OF_SEVERAL(
      remark(
              "{count} values came for `{name}`, and web.input keeps only the last. With a list as the default, as in web.input({name}=[]), it gives them all",
              "count",
              "name")
          .weighs(5, "one multiple checkbox select list")),
  EXTENSION_SOUGHT(
      remark(
              "{package} looked for the {kind} `{name}`, which was not sent",
              "package",
              "kind",
              "name")
          .weighs(2, "missing")),
  SETTING_READ(
      remark("{package} read the setting {name}, which is {value}", "package", "name", "value")
          .weighs(2, "config")),
  SETTING_MISSPELLED(
      remark(
              "the setting `{name}` is set, but nothing has read it. A known setting is spelled {near}",
              "name",
              "near")
          .weighs(5, "config ignored")),
  SETTING_REMOVED(
      remark(
              "the setting {name} is set, but this version of Flask no longer reads it; use {instead}",
              "name",
              "instead")
          .weighs(5, "config ignored")),
  STATUS_IN_A_LIST(
      remark(
              "the answer is a list that ends in {status}. Flask sends a whole list as JSON, with status 200. To set the status, return a tuple: `return body, {status}`",
              "status")
          .weighs(8, "code array")),
  JSON_KEYS_SORTED(
      remark(
              "Flask sorted the keys of a dict in this JSON, which changed their order. To keep it, set app.json.sort_keys = False")
          .weighs(2, "order sort json keys alphabetical")),
  REDIRECTED_TO_DEFAULTS(
      remark(
              "the URL fits {rule}, but its values are the defaults= of another rule for the same view, so the router redirects to that one, {path}. To stop this, set app.url_map.redirect_defaults = False",
              "rule",
              "path")
          .weighs(6, "308 redirect")),
  FORM_WITHOUT_FORMDATA(
      remark(
              "the form was validated in a {method} request, with no formdata for its fields. Keyword arguments are only defaults; to check the query, pass request.args as the first argument",
              "method")
          .weighs(5, "valid")),
  UNFILLED_FIELD_REFUSED(
      remark("the field {field}, which got no formdata, was refused: {error}", "field", "error")
          .weighs(5, "form valid")),
  NOT_CONVERTED(
      remark(
              "`{name}` came in the {place}, but type={type} could not convert it, so get gave its default",
              "name",
              "place",
              "type")
          .weighs(7, "missing number parameter")),
  ANY_TEXT_IS_TRUE(
      remark(
              "type=bool turns any text that is not empty into True, even this `{name}`; compare the text instead",
              "name")
          .weighs(7, "boolean parameter")),
  FORM_WITHOUT_BOUNDARY(
      remark(
              "the Content-Type is multipart/form-data without a boundary, so no field can be read. Do not set that header by hand")
          .weighs(8, "missing upload")),
  BODY_USED_UP(
      remark(
              "the body had {size:bytes}, but nothing is left of it here: it was read before, and a stream can be read only once",
              "size")
          .weighs(7, "empty data form json")),
  BODY_BECAME_FORM(
      remark(
              "the body's {size:bytes} were read as a form, because of its Content-Type, so the raw data is empty. Use request.form, or send another Content-Type",
              "size")
          .weighs(7, "empty data json")),
  BODY_NEVER_READ(
      remark(
              "the app looked for `{name}` in the query (request.args), and never read the body, which is {type}. A posted field is in request.form, and JSON in request.json",
              "name",
              "type")
          .weighs(7, "missing field")),
  JSON_NOT_PARSED(
      remark(
              "the body is not JSON. The parser says \"{message}\" at line {row}, column {column}: {slip}",
              "message",
              "row",
              "column",
              "slip")
          .weighs(9, "400 bad parse")),
  JSON_BODY_EMPTY(
      remark("the app asked for JSON, but this {method} request has no body", "method")
          .weighs(8, "400 bad")),
  JSON_NOT_DECLARED(
      remark(
              "the body is read as JSON only if it is sent with Content-Type: application/json, and here that is {type}",
              "type")
          .weighs(8, "400 415 unsupported media")),
  JSON_NOT_DECLARED_GAVE_NONE(
      remark("get_json gave None, because the Content-Type is {type}, not application/json", "type")
          .weighs(5, "empty body data")),
  JSON_ENCODED_TWICE(
      remark(
              "the JSON body is one string that contains JSON, so it gives a str: the sender encoded it twice")
          .weighs(7, "string dict error")),
  JSON_KEY_ABSENT(
      remark(
              "the code at {at} looks for `{name}` in the JSON body, which has {has}",
              "at",
              "name",
              "has")
          .weighs(5, "missing error")),
  JSON_KEY_NEAR(
      remark(
              "the code at {at} looks for `{name}` in the JSON body, which has `{near}` instead",
              "at",
              "name",
              "near")
          .weighs(7, "missing error")),
  FILE_NOWHERE(
      remark(
              "the {kind} `{name}` was not found in {folders}. No file with such a name was found near the app",
              "kind",
              "name",
              "folders")
          .weighs(8, "found")),
  FILE_ELSEWHERE(
      remark(
              "the {kind} `{name}` was not found in {folders}. There is {found}, but it is in another folder: move it, or rename its folder",
              "kind",
              "name",
              "folders",
              "found")
          .weighs(9, "found")),
  FILE_NAMED_OTHERWISE(
      remark(
              "the {kind} `{name}` was not found in {folders}. The most similar name there is `{found}`; a name is a path from that folder, and must match exactly",
              "kind",
              "name",
              "folders",
              "found")
          .weighs(9, "found")),
  STATIC_ROUTE_HIDDEN(
      remark(
              "the file is {file}, which {hidden} would send. But {chosen} has the same rule, {rule}, and comes first. Give the blueprint a url_prefix or its own static_url_path",
              "file",
              "hidden",
              "chosen",
              "rule")
          .weighs(9, "blueprint found")),
  STATIC_FILE_HAS_OTHER_URL(
      remark(
              "there is a file {file}, but this is not its URL; link to it with url_for('static', filename='{name}')",
              "file",
              "name")
          .weighs(7, "found")),
  FILE_IS_NOT_STATIC(
      remark(
              "there is a file {file}, but without a route Flask sends only the files in {folder}/",
              "file",
              "folder")
          .weighs(5, "found")),
  TEMPLATE_HIDDEN(
      remark(
              "the name `{name}` led to {used}, not to this blueprint's {hidden}. All template folders are searched in one order, the app's first; put each blueprint's in a subfolder",
              "name",
              "used",
              "hidden")
          .weighs(7, "wrong")),
  UNDEFINED_BUT_NEAR(
      trap(
              "`{name}` is undefined at {at}, and was {use}; {holder} `{near}`",
              "name",
              "at",
              "use",
              "holder",
              "near")
          .weighs(8, "blank variable template value")),
  UNDEFINED_IN_IMPORT(
      remark(
              "`{name}` is undefined at {at}, and was {use}. The page was given it, but an imported macro sees it only if the import says `with context`",
              "name",
              "at",
              "use")
          .weighs(7, "blank variable template value")),
  UNDEFINED_BESIDE_UNUSED(
      remark(
              "`{name}` is undefined at {at}, and was {use}. The view passed {unused}, which no template of this page uses",
              "name",
              "at",
              "use",
              "unused")
          .weighs(7, "blank variable template value")),
  UNDEFINED_IN_WRONG_KIND(
      remark(
              "`{name}` is undefined at {at}, and was {use}: the template looked for it in a value of type {owner}, which has no such field",
              "name",
              "at",
              "use",
              "owner")
          .weighs(7, "blank variable template value")),
  UNDEFINED_VARIABLE(
      remark(
              "`{name}` is undefined at {at}, and was {use}. The view passed {passed}",
              "name",
              "at",
              "use",
              "passed")
          .weighs(5, "blank variable template value")),
  UNDEFINED_ATTRIBUTE(
      remark(
              "`{name}` is undefined at {at}, and was {use}. The template looked for it in the {owner}, whose known fields are: {has}",
              "name",
              "at",
              "use",
              "owner",
              "has")
          .weighs(5, "blank variable template value")),
  UNDEFINED_THOUGH_SET(
      remark(
              "`{name}` is undefined at {at}, and was {use}. The `set` for it has not run yet, or is inside a loop or a block and lasts only until the end of it",
              "name",
              "at",
              "use")
          .weighs(5, "blank variable template value")),
  UNDEFINED_AS_USUAL(
      remark("`{name}` is undefined at {at}, and was {use}", "name", "at", "use")
          .weighs(2, "template")),
  SET_INSIDE_LOOP(
      remark(
              "the `set` of `{name}` at {at} lasts only for that iteration of the loop; after the loop it has its old value. Use a namespace()",
              "name",
              "at")
          .weighs(7, "blank variable template value change counter")),
  BLOCK_WITHOUT_PLACE(
      trap(
              "the block `{block}` at {at} is never shown: {parent} has no block of that name; it has {blocks}",
              "block",
              "at",
              "parent",
              "blocks")
          .weighs(8, "blank template content extends")),
  OUTSIDE_ANY_BLOCK(
      remark(
              "the content at {at} is never shown: a template that extends another shows only what is inside its blocks",
              "at")
          .weighs(7, "blank template")),
  BLOCKS_LEFT_EMPTY(
      remark(
              "the view rendered {template} itself, so nothing filled {blocks}. To fill a block, render the template that extends it",
              "template",
              "blocks")
          .weighs(4, "blank template child content extends")),
  PAGE_MADE_FROM(
      remark("the page was made from {files}", "files").weighs(2, "wrong include extends")),
  PRINTED_UNCALLED(
      remark(
              "the page from {template} shows the function `{name}` itself, not its result; write {name}() to call it",
              "template",
              "name")
          .weighs(7, "bound method template")),
  PRINTED_AN_OBJECT(
      remark(
              "the page from {template} shows a whole {type} object, as <… object at 0x…>; print one of its fields",
              "template",
              "type")
          .weighs(5, "template address")),
  HTML_ESCAPED(
      remark(
              "the page from {template} shows <{tag}> as text. Jinja escapes HTML in values; |safe turns that off, for HTML that you trust",
              "template",
              "tag")
          .weighs(3, "tags raw literal plain")),
  ESCAPED_IN_SCRIPT(
      remark(
              "the page from {template} has escaped quotes, such as &#39;, inside a <script>; pass a value to JavaScript with |tojson",
              "template")
          .weighs(5, "javascript json syntax")),
  FLASH_NOT_SHOWN(
      remark(
              "this page shows no flashed message: nothing that ran called get_flashed_messages(). The session keeps {count} for a later page",
              "count")
          .weighs(7, "")),
  FLASH_CAME_LATE(
      remark(
              "get_flashed_messages() was first called at {at}, before flash() ran, and Flask keeps that first result for the whole request. The session keeps {count} for a later page",
              "at",
              "count")
          .weighs(7, "show")),
  FLASH_FILTERED_OUT(
      remark(
              "a flashed message was lost: no category_filter of get_flashed_messages() includes {categories}",
              "categories")
          .weighs(7, "show")),
  SET_ON_ANOTHER_RESPONSE(
      remark(
              "the {kind} `{name}` was set on a response at {at}, but the response that was sent does not have it. Return the same response that it was set on",
              "kind",
              "name",
              "at")
          .weighs(8, "missing lost")),
  URL_IGNORES_PROXY(
      remark(
              "the request has {header}, but request.{attribute} is {value}, and this response has a URL made from that. Flask uses the header only with app.wsgi_app = ProxyFix(app.wsgi_app, {option}=1)",
              "header",
              "attribute",
              "value",
              "option")
          .weighs(7, "redirect http https nginx link")),
  PROXY_HEADER_UNUSED(
      remark(
              "the request has {header}, but request.{attribute} is {value}. Flask uses the header only with app.wsgi_app = ProxyFix(app.wsgi_app, {option}=1)",
              "header",
              "attribute",
              "value",
              "option")
          .weighs(3, "http https nginx link url ip address"));

  private final Wording wording;

  LookupCode(Wording wording) {
    this.wording = wording;
  }

  @Override
  public Wording wording() {
    return wording;
  }
}
