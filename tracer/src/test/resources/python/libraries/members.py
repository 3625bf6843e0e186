"""Registers and logs in with Flask-WTF forms, as tutorials do."""
import wtforms
from flask import Flask, redirect, render_template_string, session, url_for
from flask_wtf import CSRFProtect, FlaskForm
from wtforms.validators import DataRequired, EqualTo

app = Flask(__name__)
app.config["SECRET_KEY"] = "for tests"
CSRFProtect(app)
passwords = {}

PAGE = """<!doctype html><form method="post">{{ form.hidden_tag() }}
{% for field in form if field.name != "csrf_token" %}<p>{{ field.label }} {{ field() }} {{ field.errors|join }}
{% endfor %}</form>"""


class Register(FlaskForm):
    username = wtforms.StringField(validators=[DataRequired()])
    password = wtforms.PasswordField(validators=[DataRequired()])
    confirm = wtforms.PasswordField(validators=[EqualTo("password")])
    room = wtforms.SelectField(choices=[("1", "Hall"), ("2", "Attic")])
    submit = wtforms.SubmitField("Register")


class Login(FlaskForm):
    username = wtforms.StringField(validators=[DataRequired()])
    password = wtforms.PasswordField(validators=[DataRequired()])
    remember = wtforms.BooleanField()
    submit = wtforms.SubmitField("Sign in")


@app.route("/register", methods=["GET", "POST"])
def register():
    form = Register()
    if form.validate_on_submit():
        passwords[form.username.data] = form.password.data
        return redirect(url_for("login"))
    return render_template_string(PAGE, form=form)


@app.route("/login", methods=["GET", "POST"])
def login():
    form = Login()
    if form.validate_on_submit() and passwords.get(form.username.data) == form.password.data:
        session.update(user=form.username.data, remember=form.remember.data)
        return redirect(url_for("home"))
    return render_template_string(PAGE, form=form)


@app.get("/")
def home():
    return render_template_string("Hello, {{ session.user }}. Remembered: {{ session.remember }}")
