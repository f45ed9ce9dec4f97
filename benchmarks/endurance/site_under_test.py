"""A simulated box, its broker and a plant system that subscribes."""

import contextlib
import getpass
import json
import os
import random
import signal
import socket
import sqlite3
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

LAUNCHER = Path(__file__).resolve().parents[2] / "flowverifier"
TRUE_SCCM = 100.4
MEASURE = ("measure", "rate-of-rise", "--gas", "SF6", "--nominal", "100sccm")


def require(holds: object, complaint: str) -> None:
    if not holds:
        raise AssertionError(complaint)


def eventually(what: str, holds: Callable[[], Any], timeout_s: float = 90) -> Any:
    deadline_s = time.monotonic() + timeout_s
    while not (found := holds()):
        require(time.monotonic() < deadline_s, f"timed out on: {what}")
        time.sleep(0.1)
    return found


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Site:
    def __init__(self, folder: Path, seed: int) -> None:
        self.folder = folder
        self.chance = random.Random(seed)
        self.port = free_port()
        self.children: list[subprocess.Popen[bytes]] = []
        (folder / "mosquitto.conf").write_text(
            f"listener {self.port} 127.0.0.1\nallow_anonymous true\nuser {getpass.getuser()}\n"
            f"persistence true\npersistence_location {folder}/\nmax_queued_messages 0\n")
        self.configure(self.port)

    def __enter__(self) -> "Site":
        subprocess.run([LAUNCHER, "--version"], check=True, stdout=subprocess.DEVNULL)
        self.start_broker()
        # A lasting session, so that it may come back after the box does.
        listen = ["mosquitto_sub", "-h", "127.0.0.1", "-p", str(self.port), "-q", "1", "-c", "-i", "plant",
                  "-t", "flowverifier/box/result"]
        eventually("the broker", lambda: subprocess.run([*listen, "-E"], capture_output=True).returncode == 0)
        self.start("heard", *listen)
        return self

    def __exit__(self, kind: object, *unused: object) -> None:
        for child in self.children:
            child.kill()
            child.wait()
        if kind:
            print(*self.lines("service.err")[-30:], sep="\n", file=sys.stderr)

    def configure(self, port: int, speed: int = 20) -> None:
        (self.folder / "rig.toml").write_text(
            f"[service]\nid = 'box'\nstate_directory = 'state'\n[mqtt]\nbroker = 'tcp://127.0.0.1:{port}'\n"
            "[rate_of_rise]\nvolume = '375.55(4) mL'\nlength = '3.66 m'\ngauge_position = '1.55 m'\nmax_pressure = '120 kPa'\n"
            f"[simulator]\nflow = '{TRUE_SCCM} sccm'\nflow_wander = '0 %'\nspeed = {speed}\n")

    def start(self, name: str, *command: object, **environment: str) -> subprocess.Popen[bytes]:
        with open(self.folder / f"{name}.out", "ab") as out, open(self.folder / f"{name}.err", "ab") as err:
            self.children.append(subprocess.Popen(list(map(str, command)), stdout=out, stderr=err, env=os.environ | environment))
        return self.children[-1]

    def start_box(self, name: str, *words: str, **environment: str) -> subprocess.Popen[bytes]:
        return self.start(name, LAUNCHER, *words, "--config", self.folder / "rig.toml", **environment)

    def start_broker(self) -> None:
        self.broker = self.start("broker", "mosquitto", "-c", self.folder / "mosquitto.conf")

    def stop_broker(self) -> None:
        self.broker.send_signal(signal.SIGCONT)
        self.broker.terminate()
        self.broker.wait()

    def start_service(self, **environment: str) -> dict[str, Any]:
        """Gives its first status after start-up."""
        self.service = self.start_box("service", "run", "--simulate", **environment)
        return eventually("the service", lambda: (status := self.status()) and status["state"] != "starting" and status)

    def ask(self, *words: str) -> dict[str, Any]:
        return json.loads(subprocess.run([LAUNCHER, *words, "--json", "--config", self.folder / "rig.toml"], capture_output=True).stdout)

    def status(self) -> dict[str, Any]:
        """Straight from the socket, since a process for each look would slow what is looked at."""
        with socket.socket(socket.AF_UNIX) as link, contextlib.suppress(OSError, ValueError):
            link.settimeout(10)
            link.connect(str(self.folder / "state/control.sock"))
            link.sendall(b'{"command": "status"}\n')
            return json.loads(link.makefile().readline())["status"]
        return {}

    def lines(self, name: str) -> list[str]:
        """Whole ones only."""
        file = self.folder / name
        return file.read_text().split("\n")[:-1] if file.exists() else []

    def await_heard(self, ids: list[str], timeout_s: float = 90) -> list[str]:
        """Gives all that was heard, once the last of these has been."""
        eventually("the subscriber", lambda: not ids or ids[-1] in "".join(self.lines("heard.out")), timeout_s)
        return self.lines("heard.out")

    def usage(self, field: str) -> int:
        lines = Path(f"/proc/{self.service.pid}/status").read_text().splitlines()
        return next(int(line.split()[1]) for line in lines if line.startswith(f"{field}:"))

    @contextlib.contextmanager
    def journal(self) -> Iterator[sqlite3.Connection]:
        with contextlib.closing(sqlite3.connect(self.folder / "state/journal.sqlite", timeout=30)) as database, database:
            yield database
