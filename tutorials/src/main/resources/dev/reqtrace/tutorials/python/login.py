from flask import Flask, request, session

app = Flask(__name__)
app.secret_key = "only the server knows this"


@app.post("/login")
def login() -> str:
    session["user"] = request.form["user"]
    return "Welcome."


@app.get("/me")
def me() -> object:
    if "user" not in session:
        return "Who?", 401
    return {"user": session["user"]}
