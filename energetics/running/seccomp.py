"""Which system calls a process may make: those listed here, and no others. See seccomp(2).

Absent on purpose: sockets, new processes and threads, exec, ptrace, io_uring, shared memory,
links, modes, owners, times, extended attributes, keys, namespaces and prctl.
"""

import ctypes
import errno
import struct

from energetics.running.kernel import prctl

MACHINES = {"x86_64": 0xC000003E, "aarch64": 0xC00000B7}  # AUDIT_ARCH_*, both little-endian

# A call's number on each of MACHINES; None where that machine has only a newer form.
CALLS: dict[str, tuple[int, int | None]] = {
    # Open files
    "read": (0, 63),
    "write": (1, 64),
    "readv": (19, 65),
    "writev": (20, 66),
    "pread64": (17, 67),
    "pwrite64": (18, 68),
    "lseek": (8, 62),
    "close": (3, 57),
    "dup": (32, 23),
    "dup2": (33, None),
    "dup3": (292, 24),
    "ftruncate": (77, 46),
    "fsync": (74, 82),
    "fdatasync": (75, 83),
    "getdents64": (217, 61),
    "fstat": (5, 80),
    "fstatfs": (138, 44),
    # Paths, which Landlock rules on
    "mkdir": (83, None),
    "mkdirat": (258, 34),
    "rmdir": (84, None),
    "unlink": (87, None),
    "unlinkat": (263, 35),
    "rename": (82, None),
    "renameat": (264, 38),
    "renameat2": (316, 276),
    # Paths, only looked at
    "stat": (4, None),
    "lstat": (6, None),
    "newfstatat": (262, 79),
    "statx": (332, 291),
    "access": (21, None),
    "faccessat": (269, 48),
    "faccessat2": (439, 439),
    "readlink": (89, None),
    "readlinkat": (267, 78),
    "getcwd": (79, 17),
    "chdir": (80, 49),
    "fchdir": (81, 50),
    # Its own memory
    "brk": (12, 214),
    "munmap": (11, 215),
    "mremap": (25, 216),
    "mprotect": (10, 226),
    "madvise": (28, 233),
    "futex": (202, 98),
    # Its own signals, and its end
    "rt_sigaction": (13, 134),
    "rt_sigprocmask": (14, 135),
    "rt_sigreturn": (15, 139),
    "sigaltstack": (131, 132),
    "restart_syscall": (219, 128),
    "alarm": (37, None),
    "setitimer": (38, 103),
    "exit": (60, 93),
    "exit_group": (231, 94),
    # Clocks and waiting
    "clock_gettime": (228, 113),
    "clock_getres": (229, 114),
    "gettimeofday": (96, 169),
    "time": (201, None),
    "times": (100, 153),
    "nanosleep": (35, 101),
    "clock_nanosleep": (230, 115),
    "poll": (7, None),
    "ppoll": (271, 73),
    "select": (23, None),
    "pselect6": (270, 72),
    "pause": (34, None),
    "sched_yield": (24, 124),
    # Facts about itself and the machine
    "getpid": (39, 172),
    "getppid": (110, 173),
    "gettid": (186, 178),
    "getuid": (102, 174),
    "geteuid": (107, 175),
    "getgid": (104, 176),
    "getegid": (108, 177),
    "getrusage": (98, 165),
    "sched_getaffinity": (204, 123),
    "uname": (63, 160),
    "sysinfo": (99, 179),
    "getrandom": (318, 278),
    # Allowed only with certain arguments: see `_conditions`
    "open": (2, None),
    "openat": (257, 56),
    "mmap": (9, 222),
    "fcntl": (72, 25),
    "ioctl": (16, 29),
    "kill": (62, 129),
    "tgkill": (234, 131),
    "prlimit64": (302, 261),
}

_PR_SET_SECCOMP, _MODE_FILTER = 22, 2
_LOAD, _AND, _IF_EQUAL, _IF_AT_LEAST, _RETURN = 0x20, 0x54, 0x15, 0x35, 0x06  # classic BPF
_ALLOW, _FAIL, _KILL = 0x7FFF0000, 0x00050000, 0x80000000
_NUMBER, _ARCHITECTURE = 0, 4  # offsets in struct seccomp_data
_FIRST_RECENT_CALL = 424
_WHOLE = 0xFFFFFFFF

_Instruction = tuple[int, int, int, int]  # code, skip if true, skip if false, operand
_Condition = tuple[int, int, list[int]]  # offset of a 32-bit word, mask, permitted values


def available() -> bool:
    """A kernel that has filters complains of the null pointer, not of the request."""
    try:
        prctl(_PR_SET_SECCOMP, _MODE_FILTER, None)
    except OSError as error:
        return error.errno == errno.EFAULT
    return False


def restrict(machine: str, pid: int) -> None:
    """Filter this thread's calls for good."""
    code = program(machine, pid)
    buffer = ctypes.create_string_buffer(code)
    header = struct.pack("HP", len(code) // 8, ctypes.addressof(buffer))
    prctl(_PR_SET_SECCOMP, _MODE_FILTER, header)


def program(machine: str, pid: int) -> bytes:
    code: list[_Instruction] = [
        (_LOAD, 0, 0, _ARCHITECTURE),
        (_IF_EQUAL, 1, 0, MACHINES[machine]),
        (_RETURN, 0, 0, _KILL),  # 32-bit calls have other numbers
        (_LOAD, 0, 0, _NUMBER),
    ]
    conditions, column = _conditions(pid), list(MACHINES).index(machine)
    for name, numbers in CALLS.items():
        if (number := numbers[column]) is not None:
            checks = [step for rule in conditions.get(name, []) for step in _check(*rule)]
            code += [(_IF_EQUAL, 0, len(checks) + 1, number), *checks, (_RETURN, 0, 0, _ALLOW)]
    # The C library falls back on an older call only if the new one seems not to exist.
    # x32 calls, whose numbers have bit 30 set, end here too.
    code += [
        (_IF_AT_LEAST, 0, 1, _FIRST_RECENT_CALL),
        (_RETURN, 0, 0, _FAIL | errno.ENOSYS),
        (_RETURN, 0, 0, _FAIL | errno.EPERM),
    ]
    return b"".join(struct.pack("<HBBI", *instruction) for instruction in code)


def _conditions(pid: int) -> dict[str, list[_Condition]]:
    first, second, third, fourth = 16, 24, 32, 40  # the arguments' low halves
    # Before ABI 3, Landlock lets O_RDONLY | O_TRUNC empty a file; and access mode 3, which
    # neither reads nor writes, it does not check at all.
    write_only, read_write, truncate = 1, 2, 0o1000
    mode = 3 | truncate
    modes = [0, write_only, read_write, write_only | truncate, read_write | truncate]
    map_type, map_private = 0xF, 2  # shared pages would escape the memory and disk limits
    return {
        "open": [(second, mode, modes)],
        "openat": [(third, mode, modes)],
        "mmap": [(fourth, map_type, [map_private])],
        # F_DUPFD to F_SETLK, and F_DUPFD_CLOEXEC; not F_SETOWN, which sends signals.
        "fcntl": [(second, _WHOLE, [*range(7), 1030])],
        "ioctl": [(second, _WHOLE, [0x5401, 0x5450, 0x5451])],  # TCGETS, FIONCLEX, FIOCLEX
        "kill": [(first, _WHOLE, [pid])],
        "tgkill": [(first, _WHOLE, [pid])],
        # Reading its own limits: the pointer to new ones is null.
        "prlimit64": [(first, _WHOLE, [0]), (third, _WHOLE, [0]), (third + 4, _WHOLE, [0])],
    }


def _check(offset: int, mask: int, values: list[int]) -> list[_Instruction]:
    return [
        (_LOAD, 0, 0, offset),
        (_AND, 0, 0, mask),
        *((_IF_EQUAL, len(values) - place, 0, value) for place, value in enumerate(values)),
        (_RETURN, 0, 0, _FAIL | errno.EPERM),
    ]
