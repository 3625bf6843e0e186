"""Views whose trouble is inside them."""
from flask import Flask, abort, flash, jsonify, redirect, request, session, stream_template_string
from werkzeug.security import check_password_hash, generate_password_hash

app = Flask(__name__)
app.secret_key = "only for tests"
HASH = generate_password_hash("tulip-42", "pbkdf2:sha256:1")
PRICES = {1: 4, 2: 9}
asked = []


class Watched:
    """Tells of every time that it is looked at."""

    def __bool__(self):
        asked.append("bool")
        return False

    def __repr__(self):
        asked.append("repr")
        return "watched"

    @property
    def size(self):
        asked.append("size")
        return 3


def ship(amount):
    return "shipped %d" % amount


def forgotten():
    return "never"


def is_allowed(age):
    if age < 18:
        return False
    return True


@app.post("/order")
def order():
    amount = int(request.form["amount"])
    limit = 5
    if amount > limit:
        return "too many"
    return ship(amount)


@app.get("/price/<item>")
def price(item):
    if item in PRICES:
        return str(PRICES[item])
    abort(404)


@app.post("/enter")
def enter():
    if not is_allowed(int(request.form["age"])):
        return redirect("/sorry")
    return "welcome"


@app.get("/sorry")
def sorry():
    return "sorry"


@app.post("/login")
def login():
    password = request.form["password"]
    if check_password_hash(HASH, password):
        session["user"] = "kim"
        return redirect("/sorry")
    return "try again"


@app.get("/count")
def count():
    try:
        number = int(request.args.get("n", "none"))
    except ValueError:
        number = 0
    return str(number)


@app.get("/leave")
def leave():
    redirect("/sorry")
    return "still here"


@app.get("/sum/<int:turns>")
def add_up(turns):
    total = 0
    for i in range(turns):
        if i % 2:
            total += i
    return str(total)


@app.get("/token")
def make():
    api_token = "t-" + str(7 ** 20)
    return str(len(api_token))


@app.get("/cookie")
def cookie():
    response = jsonify(ok=True)
    response.headers = {"X-Total": "1"}
    response.set_cookie("colour", "red")
    return response


@app.get("/stream")
def stream():
    if "flash" in request.args:
        flash("hello")
        return redirect("/stream")
    return stream_template_string("{{ get_flashed_messages() }}")


@app.post("/post")
def post():
    content = request.form.get("body", "")
    return request.form["title"] + content


@app.get("/optional")
def optional():
    if request.args.get("sort"):
        return "sorted"
    return "as it came"


@app.get("/watched")
def watched():
    thing = Watched()
    chosen = thing or thing.size
    if not thing and thing.size > 2:
        chosen = 1 if thing else 2
    while thing:
        pass
    return jsonify(asked=asked, chosen=chosen, names=sorted(locals()))


@app.get("/later")
def later():
    before = 1
    print("first")
    after = 2
    print("second")
    return str(before + after)
