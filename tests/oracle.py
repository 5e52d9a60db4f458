"""The coursework done by hand, sharing no code with the kit."""

import csv
from pathlib import Path

TABLES = Path(__file__).parent.parent / "variants" / "coursework"
VARIANTS = [f"{number:02d}" for number in range(100)]
SLIPS = {
    "A_W": ["no_g", "g_10", "no_grade"],
    "A_T": ["no_inertia", "speed_kmh", "grade_sign", "resistance_sign", "no_resistance"],
    "A_P": ["no_inertia", "speed_kmh", "grade_sign", "resistance_sign", "no_resistance", "no_k_P"],
    "A_EPS": ["input_not_loss", "loss_of_output"],
    "A": ["no_auxiliaries", "double_count"],
    "A_prime": ["multiplied", "one_efficiency"],
}


def _table(name):
    rows = csv.DictReader((TABLES / name).read_text(encoding="utf-8").splitlines())
    return {row.pop("digit"): {key: float(text) for key, text in row.items()} for row in rows}


TABLE1, TABLE2 = _table("table1.csv"), _table("table2.csv")


def four(value):
    return float(f"{value:.4g}")


def by_hand(variant, step=None, slip=None, kwh=2.78e-7, **own):
    """Four-figure answers, each built on the rounded ones before it, with one `slip` in `step`."""
    x = TABLE1[variant[1]] | TABLE2[variant[0]] | own
    m, r = x["m"], {}

    def slipped(key):
        return slip if key == step else None

    def kinetic_and_resistance(key, v, w, i, s, sign):
        here = slipped(key)
        speed = v if here == "speed_kmh" else v / 3.6
        kinetic = 500 * m * (1 if here == "no_inertia" else 1.06) * speed * speed
        work = m * 9.81 * (w - i if here == "grade_sign" else w + i) * s
        return kwh * (
            kinetic + sign * {"resistance_sign": -1, "no_resistance": 0}.get(here, 1) * work
        )

    g = {"no_g": 1, "g_10": 10}.get(slipped("A_W"), 9.81)
    grade = 0 if slipped("A_W") == "no_grade" else x["i_E"]
    r["A_W"] = four(kwh * m * g * (x["w_O"] + grade) * 100_000)
    r["A_T"] = four(kinetic_and_resistance("A_T", 70, x["w_OT"], x["i_T"], 1100, -1))
    r["A_M"] = four(r["A_W"] + r["A_T"])
    loss = {"input_not_loss": 1 / 0.88, "loss_of_output": 0.12}.get(slipped("A_EPS"), 0.12 / 0.88)
    r["A_EPS"] = four(r["A_M"] * loss)
    k = 1 if slipped("A_P") == "no_k_P" else 0.375
    r["A_P"] = four(k * kinetic_and_resistance("A_P", 47, x["w_OP"], x["i_P"], x["s_P"], 1))
    rest = {"no_auxiliaries": 0, "double_count": 200 + r["A_M"]}.get(slipped("A"), 200)
    r["A"] = four(r["A_W"] + r["A_T"] + r["A_EPS"] + r["A_P"] + rest)
    r["a"] = four(10 * r["A"] / m)
    supply = {"multiplied": 1 / 0.864, "one_efficiency": 0.9}.get(slipped("A_prime"), 0.864)
    r["A_prime"] = four(r["A"] / supply)
    for part in ("W", "T", "EPS", "P", "SN"):
        r[f"share_{part}"] = four(100 * r.get(f"A_{part}", 200) / r["A"])
    return r
