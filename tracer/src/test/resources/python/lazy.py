"""A page of 25 posts, each with an author that SQLAlchemy loads when the template asks for it."""
from flask import Flask, render_template_string, request
from flask_sqlalchemy import SQLAlchemy

app = Flask(__name__)
app.config["SQLALCHEMY_DATABASE_URI"] = "sqlite://"
db = SQLAlchemy(app)


class Author(db.Model):
    id = db.Column(db.Integer, primary_key=True)
    name = db.Column(db.String)

    def avatar(self):
        return f"/avatars/{self.id}"


class Post(db.Model):
    id = db.Column(db.Integer, primary_key=True)
    author_id = db.Column(db.ForeignKey("author.id"))
    author = db.relationship(Author)


with app.app_context():
    db.create_all()
    authors = [Author(name=f"author {n}") for n in range(8)]
    db.session.add_all(Post(author=authors[int(n)]) for n in "0012103334015226001734410")
    db.session.commit()

PAGE = """{% macro line(post) %}<img src="{{ post.author.avatar() }}">{{ post.author.name|shout }}{% endmacro %}
{% for post in posts %}{{ line(post) }}{% endfor %}"""


@app.template_filter()
def shout(text):
    return text.upper()


@app.get("/")
def index():
    query = Post.query.options(db.selectinload(Post.author)) if "eager" in request.args else Post.query
    return render_template_string(PAGE, posts=query.limit(request.args.get("limit", 25, int)).all())
