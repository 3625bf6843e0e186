from typing import Optional

from flask import Blueprint, Flask, Response, g, redirect, session

app = Flask(__name__)
app.secret_key = "the tour is no secret"
admin = Blueprint("admin", __name__, url_prefix="/admin")


@app.before_request
def open_db() -> None:
    g.db = "a connection"


@app.teardown_request
def close_db(error: object) -> None:
    g.pop("db", None)


@app.get("/")
def home() -> str:
    return "<h1>Hello, stranger</h1>"


@admin.before_request
def require_login() -> Optional[Response]:
    return None if "user" in session else redirect("/login")


@admin.get("/")
def dashboard() -> str:
    return "Welcome, admin."


app.register_blueprint(admin)
