"""One route and two hooks, as in Hello.java."""
from flask import Flask, Response, g

app = Flask(__name__)


@app.before_request
def greet() -> None:
    g.word = "hello"


@app.after_request
def stamp(response: Response) -> Response:
    response.headers["X-Served"] = "yes"
    return response


@app.get("/hello/<int:number>")
def hello(number: int) -> str:
    return f"{g.word} {number}"
