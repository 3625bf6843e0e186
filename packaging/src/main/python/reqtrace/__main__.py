"""The command that pip installs. It starts the Java program that lies beside this file."""
import importlib.machinery
import os
import signal
import subprocess
import sys


def _has_a_framework() -> bool:
    # Not in the working folder, where the learner may have a web.py of their own.
    installed = [folder for folder in sys.path if folder.startswith((sys.prefix, sys.base_prefix))]
    return any(importlib.machinery.PathFinder.find_spec(name, installed) for name in ("flask", "web"))


def main() -> None:
    # As if this virtual environment had been activated. One that pipx made has no framework.
    if sys.prefix != sys.base_prefix and not os.environ.get("VIRTUAL_ENV") and _has_a_framework():
        os.environ["VIRTUAL_ENV"] = sys.prefix
    home = os.path.dirname(os.path.abspath(__file__))
    if os.name != "nt":
        # Python ignores these two signals, and a program that takes its place would too.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
        os.execv("/bin/sh", ["sh", os.path.join(home, "bin", "reqtrace"), *sys.argv[1:]])
    # Not through reqtrace.cmd, since cmd.exe would take an & in a URL for its own.
    java = [os.path.join(home, "runtime", "bin", "java.exe"), "-XX:+UseSerialGC",
            *os.environ.get("REQTRACE_JAVA_OPTS", "").split(), "-jar", os.path.join(home, "lib", "reqtrace.jar")]
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is for Java.
    sys.exit(subprocess.call([*java, *sys.argv[1:]]))


if __name__ == "__main__":
    main()
