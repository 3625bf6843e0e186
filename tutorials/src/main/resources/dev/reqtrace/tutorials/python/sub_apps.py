import web


class Post:
    def GET(self, number: str) -> str:
        return f"path {web.ctx.path}"


class Blogroll:
    def GET(self) -> str:
        return "friends"


blog = web.application((r"/(\d+)", "Post"), globals())
app = web.application(("/blog", blog, "/blogroll", "Blogroll"), globals())
