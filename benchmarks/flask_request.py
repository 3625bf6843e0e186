"""The start-up peer: one request through Flask's test client."""
from flask import Flask

app = Flask(__name__)
app.get("/")(lambda: "hello")
print(app.test_client().get("/").status)
