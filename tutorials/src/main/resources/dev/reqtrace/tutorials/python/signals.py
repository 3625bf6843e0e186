from flask import Flask, got_request_exception, request_finished

app = Flask(__name__)


@got_request_exception.connect_via(app)
def alarm(sender: Flask, **details: object) -> None:
    pass


@request_finished.connect_via(app)
def finished(sender: Flask, **details: object) -> None:
    pass


@app.get("/crash")
def crash() -> str:
    return str(int("x"))
