from flask import Flask

app = Flask(__name__)
app.config["GREETING"] = "Good day"


@app.before_request
def check_in() -> None:
    pass


@app.get("/")
def greet() -> object:
    return app.config["GREETING"]


@app.get("/grow")
def grow() -> str:
    app.add_url_rule("/extra", "extra", lambda: "new")
    return "added"
