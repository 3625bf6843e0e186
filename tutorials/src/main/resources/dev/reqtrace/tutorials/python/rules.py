from flask import Flask

app = Flask(__name__)


@app.get("/users/<name>")
def by_name(name: str) -> str:
    return "a name"


@app.get("/users/<int:id>")
def by_id(id: int) -> str:
    return "a number"


@app.get("/users/me")
def me() -> str:
    return "you"


@app.post("/orders")
def order() -> str:
    return "ordered"


@app.get("/docs/")
def docs() -> str:
    return "the docs"
