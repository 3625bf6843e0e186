"""Why WTForms or Flask-WTF refused a form."""
from __future__ import annotations

import itertools
import sys
from typing import Any, Iterable, Iterator

from ..core import describe, misses, origins
from ..core.trace import Trace
from ..core.reading import after, before, flask_request

_MAX_NAMES = 12


def _came(part: str) -> list[str]:
    """The names in the request's form or files, if those have been read. Reading would use up the body."""
    request = flask_request()
    return list(dict.keys(vars(request).get(part, {}))) if request else []


def _listed(names: Iterable[str]) -> str:
    first = list(itertools.islice(names, _MAX_NAMES + 1))
    return describe.cut(", ".join(first[:_MAX_NAMES] + ["…"] * (len(first) > _MAX_NAMES))) or "none"


def _is(thing: Any, *class_names: str) -> bool:
    return any(kind.__name__ in class_names for kind in type(thing).__mro__)


def _messages(errors: Any) -> str:
    """A message that is translated late is an object, which only the app's code could put into words."""
    return describe.cut(" ".join(one if type(one) is str else describe.value(one) for one in errors))


def _leaves(fields: Iterable[Any]) -> Iterator[Any]:
    """A form inside a form is validated, and so told, by itself."""
    for field in fields:
        if _is(field, "FieldList"):
            yield from _leaves(field.entries)
        elif not _is(field, "FormField"):
            yield field


def _tell_csrf(trace: Trace, name: str, error: str) -> None:
    if error == "The CSRF token is missing.":
        trace.tell_once("CSRF_TOKEN_NOT_SENT", field=name, error=error)
    elif error in ("The CSRF session token is missing.", "The CSRF tokens do not match."):
        trace.tell_once("CSRF_SESSION_LOST", field=name, error=error)
    else:
        trace.tell_once("CSRF_REFUSED", field=name, error=error)


def _tell_field(trace: Trace, field: Any) -> None:
    held, name = vars(field), field.name
    error, raw, data = _messages(held["errors"]), held.get("raw_data"), held.get("data")
    is_hidden = _is(field, "PasswordField") or origins.may_be_secret(name)
    value = "(not shown)" if is_hidden else describe.value(raw[0] if raw and len(raw) == 1 else raw)
    came = _came("form") + _came("files")
    if _is(field, "CSRFTokenField") and (raw or name not in came):
        _tell_csrf(trace, name, error)
    elif raw is None or (not raw and name in _came("files")):
        trace.tell_once("FIELD_GIVEN_NO_DATA", field=name, error=error)
    elif _is(field, "FileField") and name in _came("form") and flask_request().mimetype != "multipart/form-data":
        trace.tell_once("FIELD_GOT_NO_FILE", field=name, error=error)
    elif not raw:
        trace.tell_once("FIELD_NOT_SENT", field=name, error=error, came=_listed(came))
    elif "choices" in held and type(held["choices"]) in (list, tuple, type(None)) and not is_hidden:
        choices = [one[0] if type(one) in (list, tuple) else one for one in held["choices"] or ()]
        trace.tell_once("FIELD_HAS_CHOICES", field=name, error=error, value=describe.value(data if data else raw[0]),
                        choices=_listed(map(describe.value, choices)))
    elif unreadable := [one for one in held.get("process_errors", ()) if type(one) is str and one not in error]:
        # DataRequired has put its own message in the place of these.
        trace.tell_once("FIELD_REFUSED", field=name, error=f"{error} {_messages(unreadable)}", value=value)
    elif (describe.is_plain(data) and not data and type(raw[0]) is str and raw[0].strip() and not is_hidden
          and any(_is(one, "DataRequired") for one in field.validators)):
        trace.tell_once("FIELD_COUNTS_AS_EMPTY", field=name, error=error, value=value, data=describe.value(data))
    else:
        trace.tell_once("FIELD_REFUSED", field=name, error=error, value=value)


def _validated(trace: Trace, is_valid: Any, form: Any, *_: Any) -> None:
    if is_valid is not False:
        return
    request = flask_request()
    fields = list(_leaves(form._fields.values()))
    refused = [one for one in fields if vars(one).get("errors")][:_MAX_NAMES]
    if request and request.method in ("GET", "HEAD") and not any(vars(one).get("raw_data") for one in fields):
        trace.tell_once("FORM_WITHOUT_FORMDATA", method=request.method)
        for field in refused:
            trace.tell_once("UNFILLED_FIELD_REFUSED", field=field.name, error=_messages(field.errors))
        return
    for field in refused:
        _tell_field(trace, field)
    if vars(form).get("form_errors"):
        trace.tell_once("FORM_REFUSED", error=_messages(form.form_errors))


def _validated_on_submit(trace: Trace, is_valid: Any, form: Any, *_: Any) -> None:
    """The app's own validate may have added errors since WTForms' returned."""
    method = flask_request().method
    if method in ("GET", "HEAD") and is_valid is False:
        trace.tell_once("FORM_NOT_SUBMITTED", method=method)
    else:
        _validated(trace, is_valid, form)


def _processed(trace: Trace, _: Any, form: Any, *__: Any) -> None:
    """Only texts are noted, so that none of the app's objects is kept."""
    sent = trace.memo.setdefault("sent in fields", {})
    for field in _leaves(form._fields.values()):
        data = vars(field).get("data")
        sent[id(field)] = data if vars(field).get("raw_data") and type(data) in (str, int, float, bool) else None


def _tell_replaced(trace: Trace, form: Any, *_: Any) -> None:
    """An app may tidy what was sent, as with strip or lower, and that loses nothing."""
    for field in _leaves(form._fields.values()):
        sent, now = trace.memo["sent in fields"].pop(id(field), None), vars(field).get("data")
        if sent not in (None, "") and (now is None or type(now) is type(sent)):
            if misses.letters(str(sent)) != misses.letters(str(now)):
                trace.tell_once("FIELD_DATA_REPLACED", field=field.name)


def patch_wtforms(wtforms: Any) -> None:
    after(wtforms.form.BaseForm, "process", _processed)
    before(wtforms.form.Form, "validate", _tell_replaced)
    after(wtforms.form.BaseForm, "validate", _validated)


def patch_flask_wtf(flask_wtf: Any) -> None:
    after(flask_wtf.FlaskForm, "validate_on_submit", _validated_on_submit)
    before(sys.modules["flask_wtf.csrf"].CSRFProtect, "_error_response",
           lambda trace, _, reason: _tell_csrf(trace, "CSRFProtect", reason))
