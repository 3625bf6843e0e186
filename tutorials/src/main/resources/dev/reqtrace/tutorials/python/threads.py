from flask import Flask, g, request

app = Flask(__name__)
shared: dict[str, str] = {}


@app.before_request
def remember() -> None:
    g.name = shared["name"] = request.args["name"]


@app.get("/greet")
def greet() -> list[str]:
    return [g.name, shared["name"]]
