import shutil
import socket
import subprocess
import time
from typing import Any

import web


def redis(*command: str) -> str:
    """A real site would use the package redis. Its command-line tool needs no install."""
    words = ["redis-cli", "-e", "-h", "127.0.0.1", "-p", PORT, *command]
    done = subprocess.run(words, capture_output=True, text=True)
    if done.returncode:
        raise ConnectionError(done.stderr.strip())
    return done.stdout.strip()


def start_redis() -> "subprocess.Popen[bytes]":
    """The shell stops Redis when its input ends, that is, when this program ends."""
    script = f"redis-server --bind 127.0.0.1 --port {PORT} --save '' --dbfilename none.rdb & read _; kill $!"
    sh = shutil.which("sh") or "/bin/sh"
    shell = subprocess.Popen([sh, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL)
    for _ in range(500):
        with socket.socket() as attempt:
            if attempt.connect_ex(("127.0.0.1", int(PORT))) == 0:
                return shell
        time.sleep(0.02)
    raise ConnectionError("redis-server did not start")


with socket.socket() as spare:
    spare.bind(("127.0.0.1", 0))
    PORT = str(spare.getsockname()[1])
server = start_redis()


class RedisStore(web.session.Store):
    def __contains__(self, id: str) -> bool:
        return redis("EXISTS", "session:" + id) == "1"

    def __getitem__(self, id: str) -> Any:
        return self.decode(redis("GET", "session:" + id).encode())

    def __setitem__(self, id: str, data: Any) -> None:
        text = self.encode(data).decode()
        redis("SET", "session:" + id, text, "EX", "1800")

    def __delitem__(self, id: str) -> None:
        redis("DEL", "session:" + id)

    def cleanup(self, timeout: int) -> None:
        pass  # Redis forgets old keys by itself.


app = web.application(("/login", "Login", "/me", "Me"), globals())
session = web.session.Session(app, RedisStore())


class Login:
    def POST(self) -> str:
        session.user = web.input().user
        return "Welcome."


class Me:
    def GET(self) -> object:
        return session.get("user", "nobody")
