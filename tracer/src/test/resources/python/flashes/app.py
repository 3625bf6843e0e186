"""A login that answers with a long page, and a template that crashes."""
from flask import Flask, flash, render_template, render_template_string, request

app = Flask(__name__)
app.secret_key = "only for tests"

PAGE = "<p>The same long start. " * 20


@app.post("/login")
def login():
    flash("This first message is long, and is the same for each visitor.")
    render_template_string("")
    flash("Welcome back" if request.form["word"] == "right" else "Incorrect word")
    return PAGE + request.form["word"]


@app.get("/crash")
def crash():
    return render_template("posts.html", posts=[{"id": 7}], title="News", range="week")
