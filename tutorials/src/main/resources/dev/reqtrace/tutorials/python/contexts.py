from flask import Flask, g, request

app = Flask(__name__)


@app.before_request
def pick_language() -> None:
    g.language = request.args.get("lang")


def greeting() -> str:
    return "Salut" if g.get("language") == "fr" else "Hi"


@app.get("/nested")
def nested() -> str:
    with app.app_context():
        inside = greeting()
    return inside + ", " + greeting()
