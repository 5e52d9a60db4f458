"""The filter for both processors, checked against the kernel's headers and run on paper."""

import errno
import re
import struct
from pathlib import Path

import pytest

from energetics.running import seccomp

HEADERS = {"x86_64": "**/asm/unistd_64.h", "aarch64": "asm-generic/unistd.h"}
ALLOW, FAIL, KILL = 0x7FFF0000, 0x50000, 0x80000000
PID = 1234


@pytest.fixture(scope="module", params=HEADERS)
def machine(request):
    """A machine's name, and its calls' numbers by the kernel's header."""
    name = request.param
    found = Path("/usr/include").glob(HEADERS[name])
    if not (header := next((p for p in found if "aarch64" not in str(p)), None)):
        pytest.skip("the kernel's headers are not installed")
    pairs = re.findall(r"#define __NR(?:3264)?_(\w+)\s+(\d+)", header.read_text("utf-8"))
    return name, {{"fstatat": "newfstatat"}.get(call, call): int(n) for call, n in pairs}


def verdict(name, number, *arguments, architecture=None):
    """A classic BPF interpreter, for the five instructions that the filter uses."""
    padded = [*arguments, *[0] * (6 - len(arguments))]
    data = struct.pack("<IIQ6Q", number, architecture or seccomp.MACHINES[name], 0, *padded)
    code = list(struct.iter_unpack("<HBBI", seccomp.program(name, PID)))
    place = word = 0
    while True:
        operation, if_true, if_false, operand = code[place]
        place += 1
        if operation == 0x06:
            return operand
        if operation == 0x20:
            (word,) = struct.unpack_from("<I", data, operand)
        elif operation == 0x54:
            word &= operand
        else:
            holds = {0x15: word == operand, 0x35: word >= operand}[operation]
            place += if_true if holds else if_false


def test_the_numbers_are_the_kernels(machine):
    name, numbers = machine
    column = list(seccomp.MACHINES).index(name)
    ours = {call: pair[column] for call, pair in seccomp.CALLS.items()}
    assert ours == {call: numbers.get(call) for call in ours}


def test_all_that_is_not_listed_fails(machine):
    name, numbers = machine
    unlisted = numbers.keys() - seccomp.CALLS.keys()
    assert {"socket", "clone", "execve", "ptrace", "io_uring_setup", "prctl"} <= unlisted
    assert {verdict(name, numbers[call]) & FAIL for call in unlisted} == {FAIL}
    assert verdict(name, numbers["clone3"]) == FAIL | errno.ENOSYS
    assert verdict(name, numbers["read"] | 1 << 30) == FAIL | errno.ENOSYS  # x32
    assert verdict(name, numbers["read"], architecture=0x40000003) == KILL  # i386


@pytest.mark.parametrize(
    ("call", "allowed", "refused"),
    [
        ("kill", [PID, 9], [PID + 1, 9]),
        ("kill", [PID, 9], [2**64 - 1, 9]),
        ("tgkill", [PID, PID, 6], [1, 1, 6]),
        ("openat", [0, 0, 0o1101], [0, 0, 0o1000]),
        ("mmap", [0, 1, 3, 0x22], [0, 1, 3, 0x21]),
        ("ioctl", [1, 0x5401], [1, 0x5412]),
        ("prlimit64", [0, 9, 0, 8], [0, 9, 1 << 32, 0]),
    ],
)
def test_arguments_decide(machine, call, allowed, refused):
    name, numbers = machine
    assert verdict(name, numbers[call], *allowed) == ALLOW
    assert verdict(name, numbers[call], *refused) == FAIL | errno.EPERM
