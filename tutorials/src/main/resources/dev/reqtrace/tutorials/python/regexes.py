import web

urls = (
    r"/hello/(\w+)", "Hello",
    "/hello/world", "World",
    "/note", "Note",
    "/hi/(.*)", r"redirect /hello/\1",
)
app = web.application(urls, globals())


class Hello:
    def GET(self, name: str) -> str:
        return "Hi " + name


class World:
    def GET(self) -> str:
        return "Hello, world!"


class Note:
    def GET(self) -> str:
        return "Buy milk."

    def POST(self) -> str:
        return "Thanks."
