from flask import Flask

app = Flask(__name__)


@app.errorhandler(ValueError)
def bad_input(error: ValueError) -> tuple[str, int]:
    return "Bad input.", 400


@app.errorhandler(500)
def sorry(error: Exception) -> tuple[str, int]:
    return "Sorry.", 500


@app.teardown_request
def close(error: object) -> None:
    pass


@app.get("/share/<n>")
def share(n: str) -> str:
    return f"{12 // int(n)} each"
