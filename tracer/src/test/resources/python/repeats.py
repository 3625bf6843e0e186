"""Pages that do the same thing many times."""
import sqlite3

from flask import Flask, g, render_template_string, request

app = Flask(__name__)


def get_db():
    if "db" not in g:
        g.db = sqlite3.connect(":memory:")
        g.db.executescript("create table user (id, name); create table post (id, author_id);")
        g.db.executemany("insert into user values (?, ?)", [(n, f"user {n}") for n in range(25)])
        g.db.executemany("insert into post values (?, ?)", [(n, n) for n in range(25)])
    return g.db


def double(n):
    if str(n) == request.args.get("throw"):
        raise ValueError("unlucky")
    if str(n) == request.args.get("change"):
        g.seen = n
    return 2 * n


@app.get("/sum/<int:count>")
def total(count):
    result = 0
    for n in range(count):
        if str(n) == request.args.get("between"):
            g.between = n
        try:
            result += double(n)
        except ValueError:
            pass
    return str(result)


def author(number):
    return get_db().execute("select name from user where id = ?", (number,)).fetchone()[0]


@app.get("/posts")
def posts():
    rows = get_db().execute("select id, author_id from post").fetchall()
    return "".join([render_template_string("<p>{{ name }}", name=author(by)) + str(double(n)) for n, by in rows])


@app.get("/pasted")
def pasted():
    db = get_db()
    for by, in db.execute("select author_id from post").fetchall():
        db.execute(f"select name from user where id = {by}").fetchone()
    return "ok"


@app.get("/same")
def same():
    get_db().execute("select id from post").fetchall()
    return " ".join([author(1) for _ in range(25)])


@app.get("/profile")
def profile():
    db = get_db()
    db.execute("select name from user where id = ?", (1,)).fetchone()
    return str([db.execute("select count(*) from post where author_id = ?", (n,)).fetchone() for n in range(6)])


@app.get("/joined")
def joined():
    rows = get_db().execute("select name from post join user on user.id = author_id").fetchall()
    for n, (name,) in enumerate(rows):
        get_db().execute("update user set name = ? where id = ?", (name, n))
    get_db().commit()
    return str([author(1), author(2), author(3)])


def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)


def row(length):
    return [double(n) for n in range(length)]


@app.get("/recursion")
def recursion():
    return str(fib(12))


@app.get("/nested")
def nested():
    return str([row(length) for length in range(1, 21)])


@app.get("/printing")
def printing():
    for n in range(100):
        print("item", (n, "x" * n), "failed" if n == 60 else "done")
    return "ok"


@app.get("/<int:number>/edit")
def edit(number):
    return "edit"


@app.get("/about/edit")
def about():
    return "about"


@app.get("/user/<name>")
def user(name):
    return name


@app.get("/user/me")
def me():
    return "me"


app.add_url_rule("/about/edit", endpoint="second_name")
