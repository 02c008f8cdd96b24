"""Has the package canopen make frames, and say what it reads in ours. No bus is opened."""

import json
import sys
from typing import Any

import can
import canopen
from canopen import objectdictionary as od


class Recorder(canopen.Network):
    """Keeps what the package would have sent."""

    def __init__(self) -> None:
        super().__init__()
        self.sent: list[dict[str, Any]] = []

    def send_message(self, can_id: int, data: bytes | None, remote: bool = False) -> None:
        self.sent.append({"id": can_id, "data": list(data or b""), "remote": remote})

    def send_periodic(
        self, can_id: int, data: bytes | None, period: float, remote: bool = False
    ) -> Any:  # noqa: ANN401
        self.send_message(can_id, data, remote)


def dictionary() -> od.ObjectDictionary:
    """A drive's speed, an encoder's position, and the first PDO each way."""
    entries = od.ObjectDictionary()
    for index in (0x1400, 0x1600, 0x1800, 0x1A00):
        entries.add_object(od.ODRecord(f"pdo {index:x}", index))
    for name, index, kind in (("speed", 0x6042, od.INTEGER16), ("position", 0x6004, od.INTEGER32)):
        variable = od.ODVariable(name, index)
        variable.data_type = kind
        entries.add_object(variable)
    return entries


def answer(question: dict[str, Any]) -> dict[str, Any]:
    network = Recorder()
    node = canopen.RemoteNode(question["node"] or 1, dictionary())
    network.add_node(node)
    pdos = {"speed": node.rpdo[1], "position": node.tpdo[1]}
    for name, pdo in pdos.items():
        pdo.cob_id, pdo.enabled = pdo.predefined_cob_id, True
        pdo.add_variable(name)
        pdo.subscribe()

    match question:
        case {"make": "nmt", "state": state}:
            (node.nmt if question["node"] else network.nmt).state = state
        case {"make": "sync"}:
            network.sync.transmit()
        case {"make": "guard request"}:
            node.nmt.start_node_guarding(1)
        case {"make": "emergency", "code": code, "register": register}:
            slave = canopen.LocalNode(question["node"], dictionary())
            network.add_node(slave)
            slave.emcy.send(code, register)
        case {"make": name, "value": value}:
            pdos[name][name].raw = value
            pdos[name].transmit()
        case {"read": frame}:
            heard: list[int] = []
            node.nmt.add_heartbeat_callback(heard.append)
            message = can.Message(arbitration_id=frame["id"], data=frame["data"])
            network.notify(message.arbitration_id, message.data, 1.0)
            return {
                "booted": heard == [0],
                "state": node.nmt.state,
                "emergencies": [[error.code, error.register] for error in node.emcy.active],
                "position": pdos["position"]["position"].raw,
            }
    (frame,) = network.sent
    return dict(frame)


json.dump([answer(question) for question in json.load(sys.stdin)], sys.stdout)
