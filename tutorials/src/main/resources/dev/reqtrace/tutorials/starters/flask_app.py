from flask import Flask, Response, abort, g, request, session

app = Flask(__name__)
app.secret_key = "change this before anyone else uses it"

ITEMS = {1: "tea", 2: "coffee"}


@app.before_request
def greet() -> None:
    # A before hook that returns a value other than None answers the request itself.
    g.name = request.args.get("name", "stranger")


@app.after_request
def sign(response: Response) -> Response:
    response.headers["X-Made-With"] = "Flask"
    return response


@app.get("/")
def home() -> dict[str, object]:
    session["visits"] = session.get("visits", 0) + 1
    return {"hello": g.name, "visits": session["visits"]}


@app.get("/items/<int:number>")
def item(number: int) -> dict[str, str]:
    return {"item": look_up(number)}


def look_up(number: int) -> str:
    if number not in ITEMS:
        abort(404)
    return ITEMS[number]


if __name__ == "__main__":
    app.run()
