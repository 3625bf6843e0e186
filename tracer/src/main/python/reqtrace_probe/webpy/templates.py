"""Puts Python's errors about a web.py template into the template's own terms."""
from __future__ import annotations

import os
import re
import traceback
from typing import Any

from ..core import describe, misses
from ..core.trace import Trace


def explain(trace: Trace, template: Any, error: Exception, args: tuple[Any, ...], keywords: dict[str, Any]) -> None:
    code, name = template.t.__code__, os.path.basename(str(template.filename))
    ran = [frame.f_code for frame, _ in traceback.walk_tb(error.__traceback__)]
    if type(error) is TypeError and code not in ran and "__template__()" in str(error):
        takes = ", ".join(code.co_varnames[:code.co_argcount])
        given = ", ".join([describe.count(len(args), "value")] * bool(args or not keywords)
                          + [f"{key}=…" for key in keywords])
        if takes:
            trace.tell("TEMPLATE_TAKES_OTHERS", template=name, given=given, takes=takes)
        else:
            trace.tell("TEMPLATE_TAKES_NOTHING", template=name, given=given)
    elif type(error) is NameError and ran[-1].co_filename == code.co_filename:
        unknown = re.match(r"name '(\w+)' is not defined", str(error))
        if unknown and misses.is_new(trace, "template name", unknown[1]):
            trace.tell("TEMPLATE_LACKS_NAME", template=name, name=unknown[1])
