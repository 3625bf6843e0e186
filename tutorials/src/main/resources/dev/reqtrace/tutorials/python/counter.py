import web

app = web.application(("/", "Count", "/forget", "Forget"), globals())
store = web.session.MemoryStore()
session = web.session.Session(app, store, initializer={"visits": 0})


class Count:
    def GET(self) -> str:
        session.visits += 1
        return f"visit {session.visits}"


class Forget:
    def POST(self) -> str:
        session.kill()
        return "forgotten"
