from flask import Flask, flash, redirect, render_template_string, request

PAGE = """{% for note in get_flashed_messages() %}<p>{{ note }}{% endfor %}
<ul>{% for guest in guests %}<li>{{ guest }}</li>{% endfor %}</ul>
<form method="post"><input name="name"><button>Sign</button></form>"""

app = Flask(__name__)
app.secret_key = "the guestbook's little secret"
guests: list[str] = []


@app.context_processor
def add_guests() -> dict[str, list[str]]:
    return {"guests": guests}


@app.get("/")
def show() -> object:
    return render_template_string(PAGE)


@app.post("/")
def sign() -> object:
    if not request.form["name"]:
        return "Required", 400
    guests.append(request.form["name"])
    flash("Thank you!")
    return redirect("/")
