from typing import Any

from flask import Flask

app = Flask(__name__)
further_in = app.wsgi_app


def no_robots(environ: dict[str, Any], start_response: Any) -> Any:
    if environ.get("HTTP_USER_AGENT") == "robot":
        start_response("403 Forbidden", [("Content-Type", "text/plain")])
        return [b"People only."]
    return further_in(environ, start_response)


app.wsgi_app = no_robots


@app.get("/hello")
def hello() -> str:
    return "Hello!"
