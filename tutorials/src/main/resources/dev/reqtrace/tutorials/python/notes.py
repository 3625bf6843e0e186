from flask import Flask, g, redirect, request, session

app = Flask(__name__)
app.secret_key = "three bugs live in this file"
NOTES = {1: "Buy milk", 2: "Call Bob"}


@app.post("/login")
def login() -> str:
    session["username"] = request.form["name"]
    return "Welcome."


@app.before_request
def load_user() -> None:
    g.user = session.get("user")


@app.get("/notes")
def notes() -> object:
    if g.user is None:
        return redirect("/login")
    return list(NOTES.values())


@app.get("/notes/<number>")
def note(number: int) -> str:
    return NOTES[number]


@app.route("/notes/new")
def add() -> tuple[str, int]:
    NOTES[len(NOTES) + 1] = request.form["text"]
    return "Added.", 201
