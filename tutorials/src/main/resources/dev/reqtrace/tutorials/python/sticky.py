import random

from flask import Flask, request, session

app = Flask(__name__)
app.secret_key = "only the server knows this"
app.config.update(SESSION_COOKIE_PATH="/shop", SESSION_COOKIE_SECURE=True)


@app.post("/shop/login")
def login() -> str:
    session.update(user=request.form["user"], cart=[])
    return "Welcome."


@app.get("/me")
@app.get("/shop/me")
def me() -> object:
    return session.get("user", "nobody")


@app.post("/shop/photo")
def photo() -> str:
    session.update(user="photographer", photo=random.randbytes(5000))
    return "Saved."


@app.post("/shop/cart")
def add() -> str:
    session["cart"].append("tea")
    return f"{len(session['cart'])} in the cart"
