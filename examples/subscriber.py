"""Logs a box's results to a file, one line of JSON each, and asks again for any that it has missed.

    python3 subscriber.py --host 127.0.0.1 --box etch07-gfv results.jsonl

It needs paho-mqtt (Debian: python3-paho-mqtt), and mqtt.commands = true on the box. It keeps all its state in the log
file, so you may stop it at any time. A result that fills a gap is appended out of order, so sort the file by sequence.
"""

import argparse
import json
import os
import queue
import sys
import time
import uuid
from pathlib import Path
from typing import Any

import paho.mqtt.client as mqtt

MOST_AT_A_TIME = 1000
# How long to wait before asking for a missing result, which may still be on its way.
GRACE_S = 1
REPLY_TIMEOUT_S = 30


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def parse(text: bytes) -> dict[str, Any]:
    try:
        document = json.loads(text)
    except ValueError:
        return {}
    return document if isinstance(document, dict) else {}


class ResultLog:
    """The log file, and the sequence numbers that are missing from it."""

    def __init__(self, path: Path, first: int) -> None:
        self.file = path.open("a+b")
        self.file.seek(0)
        self.ids: set[str] = set()
        self.logged: set[int] = set()
        self.settled: set[int] = set()
        self.first_open = first
        self.last_known = 0
        line = b"\n"
        for line in self.file:
            self.note(parse(line))
        if not line.endswith(b"\n"):
            # A power cut left half a line.
            self.file.write(b"\n")

    def note(self, result: dict[str, Any]) -> bool:
        """Records a result's sequence number. Returns False for a repeated result, and for a message that is not a result."""
        sequence = result.get("sequence")
        if not isinstance(sequence, int) or not isinstance(result.get("id"), str):
            return False
        new = result["id"] not in self.ids
        if new and sequence in self.logged:
            say(f"The sequence {sequence} has been given twice: the box has lost its count, and results may be missing.")
            # The box will reuse the higher numbers too. Forget them, so that new gaps among them are found.
            self.logged = {earlier for earlier in self.logged if earlier < sequence}
            self.settled = {earlier for earlier in self.settled if earlier < sequence}
            self.first_open = min(self.first_open, sequence)
            self.last_known = sequence
        self.ids.add(result["id"])
        self.logged.add(sequence)
        # A repeated result counts too, because it may have a new sequence number after a backup was restored.
        self.settled.add(sequence)
        self.last_known = max(self.last_known, sequence)
        return new

    def add(self, payload: bytes) -> None:
        if self.note(parse(payload)):
            self.file.write(payload + b"\n")
            self.file.flush()
            os.fsync(self.file.fileno())

    def gap(self) -> range:
        """The first run of missing sequences. It may be empty."""
        while self.first_open in self.settled:
            self.first_open += 1
        end = self.first_open
        while end <= self.last_known and end not in self.settled and end - self.first_open < MOST_AT_A_TIME:
            end += 1
        return range(self.first_open, end)


def follow(client: mqtt.Client, prefix: str, messages: "queue.Queue[mqtt.MQTTMessage]", log: ResultLog) -> None:
    asked_id, asked = "", range(0)
    due_s = time.monotonic() + GRACE_S
    while True:
        try:
            message = messages.get(timeout=GRACE_S / 4)
            document = parse(message.payload)
            if message.topic == prefix + "result":
                log.add(message.payload)
            elif message.topic == prefix + "status" and isinstance(document.get("last_sequence"), int):
                # Without this, a missed result would show only when the next one came.
                log.last_known = max(log.last_known, document["last_sequence"])
            elif message.topic == prefix + "reply" and document.get("id") == asked_id:
                if "error" in document:
                    say(f"The box says: {document['error']}")
                if document.get("outcome") == "failed":
                    say(f"The box cannot resend: {sorted(set(asked) - log.settled)}")
                    log.settled.update(asked)
                if log.settled.issuperset(asked):
                    due_s = time.monotonic()
        except queue.Empty:
            pass
        if not log.gap():
            due_s = time.monotonic() + GRACE_S
        elif time.monotonic() >= due_s:
            asked_id, asked = f"resend-{uuid.uuid4()}", log.gap()
            say(f"Asking for {asked[0]} to {asked[-1]}")
            options = {"from": str(asked[0]), "to": str(asked[-1])}
            client.publish(prefix + "command", json.dumps({"id": asked_id, "command": "resend", "options": options}), qos=1)
            due_s = time.monotonic() + REPLY_TIMEOUT_S


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("log", type=Path)
    parser.add_argument("--box", required=True, help="its service.id")
    parser.add_argument("--host", default="127.0.0.1")
    parser.add_argument("--port", type=int, default=1883)
    parser.add_argument("--first", type=int, default=1, help="the first sequence that is wanted (default: 1)")
    options = parser.parse_args()
    prefix = f"flowverifier/{options.box}/"
    try:
        log = ResultLog(options.log, max(1, options.first))
    except OSError as failure:
        parser.error(f"cannot open {options.log}: {failure.strerror}")

    messages: "queue.Queue[mqtt.MQTTMessage]" = queue.Queue()
    # Version 2 of paho-mqtt must be told which version of its callback API we use.
    client = mqtt.Client(mqtt.CallbackAPIVersion.VERSION2) if hasattr(mqtt, "CallbackAPIVersion") else mqtt.Client()

    def on_connect(_client: object, _data: object, _flags: object, outcome: object, *_more: object) -> None:
        say("Connected" if outcome == 0 else f"The broker refused the connection: {outcome}")
        client.subscribe([(prefix + leaf, 1) for leaf in ("result", "reply", "status")])

    client.on_connect = on_connect
    client.on_message = lambda _client, _data, message: messages.put(message)
    say(f"Connecting to {options.host}:{options.port}")
    client.connect_async(options.host, options.port)
    client.loop_start()
    try:
        follow(client, prefix, messages, log)
    except KeyboardInterrupt:
        client.disconnect()


if __name__ == "__main__":
    main()
