"""A page of 25 posts, each with an author that SQLAlchemy loads when the template asks for it."""
from flask import Flask, render_template_string, request
from flask_sqlalchemy import SQLAlchemy

app = Flask(__name__)
app.config["SQLALCHEMY_DATABASE_URI"] = "sqlite://"
db = SQLAlchemy(app)


class Author(db.Model):
    id = db.Column(db.Integer, primary_key=True)
    name = db.Column(db.String)


class Post(db.Model):
    id = db.Column(db.Integer, primary_key=True)
    author_id = db.Column(db.ForeignKey("author.id"))
    author = db.relationship(Author)


with app.app_context():
    db.create_all()
    db.session.add_all(Post(author=Author(name=f"author {n}")) for n in range(25))
    db.session.commit()

PAGE = """{% for post in posts %}
<a href="{{ url_for('show', number=post.id) }}">{{ post.author.name }}</a>
{% endfor %}"""


@app.get("/")
def index():
    query = Post.query.options(db.joinedload(Post.author)) if "eager" in request.args else Post.query
    return render_template_string(PAGE, posts=query.all())


@app.get("/<int:number>")
def show(number):
    return str(number)
