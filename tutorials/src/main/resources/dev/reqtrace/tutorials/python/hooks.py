from flask import Flask, Response, request

app = Flask(__name__)


@app.before_request
def check_key() -> object:
    return None if "key" in request.args else ("No key.", 401)


@app.before_request
def count() -> None:
    pass


@app.after_request
def stamp(response: Response) -> Response:
    response.headers["X-Seen"] = "yes"
    return response


@app.after_request
def sign(response: Response) -> Response:
    response.headers["X-By"] = "us"
    return response


@app.get("/")
def home() -> str:
    return "the treasure"
