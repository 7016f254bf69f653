"""Running tools, and reading what graphmaps makes of their files. A package is written `name@version`."""

import json
import os
import shlex
import subprocess
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote

# No tool may ask the network for anything.
QUIET = {
    "CI": "",
    "COMPOSER_ALLOW_SUPERUSER": "1",
    "COMPOSER_DISABLE_NETWORK": "1",
    "DO_NOT_TRACK": "1",
    "GOPROXY": "off",
    "NO_COLOR": "1",
    "POETRY_KEYRING_ENABLED": "false",
    "POETRY_VIRTUALENVS_CREATE": "false",
    "SYFT_CHECK_FOR_APP_UPDATE": "false",
    "TRIVY_DISABLE_TELEMETRY": "true",
    "TRIVY_OFFLINE_SCAN": "true",
    "TRIVY_SKIP_VERSION_CHECK": "true",
    "UV_PYTHON_DOWNLOADS": "never",
    "npm_config_audit": "false",
    "npm_config_update_notifier": "false",
}


def attempt(command, folder):
    # A cache would remember packages of the same names from another seed.
    home = {"HOME": str(folder.parent / "home"), "npm_config_cache": str(folder.parent / "home/.npm")}
    home["RUSTUP_HOME"] = os.environ.get("RUSTUP_HOME", os.path.expanduser("~/.rustup"))
    environment = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")} | QUIET | home
    return subprocess.run(command, shell=True, cwd=folder, env=environment, capture_output=True, text=True, check=False)


def run(command, folder):
    done = attempt(command, folder)
    assert done.returncode == 0, f"`{command}` failed in {folder}:\n{done.stdout}{done.stderr}"
    return done.stdout


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(content if isinstance(content, str) else json.dumps(content, indent=2))


def same(what, found, expected):
    assert found == expected, (
        f"{what}: only we have {sorted(found - expected)}, only the tool {sorted(expected - found)}"
    )
    assert expected, f"{what}: there is nothing to compare"


class Read:
    """A file or a folder, as graphmaps reads it."""

    def __init__(self, folder, source="."):
        self.folder, self.source = folder, source
        graph = json.loads(run(f"graphmaps layout {source} -o - --layout cores", folder))
        self.nodes = {node["id"]: node for node in graph["nodes"]}
        self.names = {id: f"{node['name']}@{node.get('version')}" for id, node in self.nodes.items()}
        self.packages = set(self.names.values())
        self.edges = {(self.names[edge["source"]], self.names[edge["target"]]) for edge in graph["edges"]}

    def ask(self, *words):
        return json.loads(run(f"graphmaps query {self.source} {shlex.join(words)} --json", self.folder))

    def without(self, *kinds):
        return {self.names[id] for id in self.ask("nodes", *(f"--hide=attr:kind={kind}" for kind in kinds))["nodes"]}


@contextmanager
def served(files):
    """Serves `files`, which may be filled in later, on loopback. Gives the address."""

    class Handler(BaseHTTPRequestHandler):
        def do_HEAD(self):
            kind, content = files.get(unquote(self.path), ("text/plain", None))
            self.send_response(404 if content is None else 200)
            self.send_header("Content-Type", kind)
            self.send_header("Content-Length", str(len(content or b"")))
            self.end_headers()
            return content or b""

        def do_GET(self):
            self.wfile.write(self.do_HEAD())

        def log_message(self, *_):
            pass

    class Server(ThreadingHTTPServer):
        request_queue_size = 128

    with Server(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
