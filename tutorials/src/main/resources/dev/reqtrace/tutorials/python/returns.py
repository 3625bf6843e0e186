from flask import Flask

app = Flask(__name__)


@app.get("/map")
def mapping() -> dict[str, int]:
    return {"b": 2, "a": 1}


@app.get("/made")
def made() -> tuple[str, int]:
    return "made", 201


@app.get("/nothing")
def nothing() -> None:
    pass
