"""An embedded Valkey or Redis. It carries wake-ups and stores nothing."""

import signal
import socket
import subprocess
from pathlib import Path

import psutil

from meantime.services import system
from meantime.services.programs import valkey_server
from meantime.services.system import ServiceError


class Valkey:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    @property
    def socket_path(self) -> Path:
        return system.socket_folder(self.folder) / "server.sock"

    def url(self) -> str:
        return f"unix://{self.socket_path}"

    def process(self) -> psutil.Process | None:
        return system.server_process(self.folder / "server.pid", ("valkey", "redis"))

    def start(self) -> None:
        """Start the server unless it runs."""
        if self.is_well():
            return
        program = valkey_server()
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        log = self.folder / "server.log"
        options = {
            "port": "0",
            "unixsocket": "server.sock",
            "unixsocketperm": "600",
            "pidfile": "server.pid",
            "logfile": log.name,
            "loglevel": "warning",
            "save": "",
            "daemonize": "yes",
        }
        arguments = [word for name, value in options.items() for word in (f"--{name}", value)]
        with log.open("ab") as output:
            failed = subprocess.call(
                [program, *arguments],
                cwd=self.folder,
                env={"LC_ALL": "C"},
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
            )
        if failed or not system.wait_until(lambda: self._answers() and self.process(), 30):
            raise ServiceError(f"Valkey did not start. {system.last_lines(log)}")

    def is_well(self) -> bool:
        return bool(self.process()) and self._answers()

    def stop(self) -> None:
        system.end_process(self.process(), signal.SIGTERM)

    def _answers(self) -> bool:
        with socket.socket(socket.AF_UNIX) as client:
            return client.connect_ex(str(self.socket_path)) == 0
