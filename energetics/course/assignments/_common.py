"""Givens and mistakes that several assignments share."""

from energetics.course.steps import Given, Mistake, Rule, Step, Text

GAMMA = Given(
    "gamma",
    "γ",
    "",
    Text("Allowance for rotating parts", "Коэффициент инерции вращающихся частей"),
    Rule.FRACTION,
)

AUXILIARY_POWER = Given(
    "P_sn",
    Text("P_sn", "P_сн"),
    "kW",
    Text("Power of the auxiliaries", "Мощность собственных нужд"),
    Rule.NON_NEGATIVE,
)

NO_G = Mistake(
    "no_g",
    Text("g left out", "Пропущено g"),
    Text(
        "Specific resistance is per kilonewton of weight, not per tonne of mass. "
        "Turn the mass into weight first.",
        "Удельное сопротивление отнесено к килоньютону веса, а не к тонне массы. "
        "Сначала перейдите от массы к весу.",
    ),
)
G_10 = Mistake(
    "g_10",
    Text("g rounded to ten", "g округлено до десяти"),
    Text(
        "g rounded to ten is too coarse for four significant figures. Take it from the givens.",
        "Округлять g до десяти нельзя: расчёт ведут с четырьмя значащими цифрами. "
        "Возьмите g из исходных данных.",
    ),
)
NO_GRADE = Mistake(
    "no_grade",
    Text("Grade left out", "Не учтён уклон"),
    Text(
        "The grade acts on the train as well as basic resistance. "
        "A grade in ‰ is numerically a force in N/kN, so the two add.",
        "На поезд действует не только основное сопротивление, но и уклон. "
        "Уклон в ‰ численно равен удельной силе в Н/кН, поэтому их складывают.",
    ),
)
NO_INERTIA = Mistake(
    "no_inertia",
    Text("Rotating parts left out", "Не учтены вращающиеся части"),
    Text(
        "Wheelsets and armatures spin, and store energy too. "
        "Kinetic energy takes the reduced mass m(1 + γ).",
        "Колёсные пары и якоря вращаются и тоже запасают энергию. "
        "В кинетическую энергию входит приведённая масса m(1 + γ).",
    ),
)
SPEED_KMH = Mistake(
    "speed_kmh",
    Text("Speed left in km/h", "Скорость оставлена в км/ч"),
    Text(
        "Joules need metres per second. Convert the speed from km/h before you square it.",
        "Чтобы получить джоули, скорость нужна в м/с. "
        "Переведите её из км/ч до возведения в квадрат.",
    ),
)
GRADE_SIGN = Mistake(
    "grade_sign",
    Text("Sign of the grade", "Знак уклона"),
    Text(
        "Mind the grade's sign: a climb is positive and holds the train back; "
        "a descent is negative and pushes it on.",
        "Проверьте знак уклона: подъём положителен и задерживает поезд, "
        "спуск отрицателен и разгоняет его.",
    ),
)
RESISTANCE_SIGN = Mistake(
    "resistance_sign",
    Text("Sign of the resistance term", "Знак работы сопротивления"),
    Text(
        "Ask whom resistance helps here. It takes part of the brakes' job, "
        "but adds to the motors' job.",
        "Подумайте, кому здесь помогает сопротивление движению: "
        "тормозам оно работу убавляет, а двигателям прибавляет.",
    ),
)
NO_RESISTANCE = Mistake(
    "no_resistance",
    Text("Resistance left out", "Не учтено сопротивление движению"),
    Text(
        "Resistance to motion does work over this distance too. Its term is missing.",
        "На этом пути работу совершают и силы сопротивления движению. Их слагаемое пропущено.",
    ),
)
MULTIPLIED = Mistake(
    "multiplied",
    Text("Multiplied by the efficiency", "Умножено на КПД"),
    Text(
        "What goes in is more than what comes out. To go from output to input, "
        "divide by the efficiency.",
        "На входе энергии больше, чем на выходе. Чтобы перейти от выхода ко входу, на КПД делят.",
    ),
)
ONE_EFFICIENCY = Mistake(
    "one_efficiency",
    Text("One efficiency of two", "Учтён один КПД из двух"),
    Text(
        "The energy passes two stages in turn and loses a part in each. Use both efficiencies.",
        "Энергия проходит два звена подряд, и потери есть в каждом. Учтите оба КПД.",
    ),
)
NO_AUXILIARIES = Mistake(
    "no_auxiliaries",
    Text("Auxiliaries left out", "Не учтены собственные нужды"),
    Text(
        "Fans, compressors and control circuits draw energy too. Count the auxiliaries.",
        "Вентиляторы, компрессоры и цепи управления тоже потребляют энергию. "
        "Учтите собственные нужды.",
    ),
)
INPUT_NOT_LOSS = Mistake(
    "input_not_loss",
    Text("Input given for the loss", "Вместо потерь — вся подведённая энергия"),
    Text(
        "This is all that the motors draw. The loss is only the part that does not "
        "become mechanical work.",
        "Получилась вся энергия, подведённая к двигателям. Потери — лишь та её часть, "
        "которая не стала механической работой.",
    ),
)
LOSS_OF_OUTPUT = Mistake(
    "loss_of_output",
    Text("Loss taken from the output", "Потери взяты от полезной работы"),
    Text(
        "Efficiency is a share of the input, and the mechanical work is the output. "
        "Find the input first, then the loss.",
        "КПД — доля от подведённой энергии, а механическая работа — энергия отданная. "
        "Найдите сначала подведённую энергию, затем потери.",
    ),
)
NO_HALF = Mistake(
    "no_half",
    Text("A factor of two lost", "Потерян множитель два"),
    Text(
        "Kinetic energy is half the mass times the speed squared. Follow that half through.",
        "Кинетическая энергия — половина произведения массы на квадрат скорости. Проследите за "
        "этой половиной.",
    ),
)


def slips_with_gravity(written: str) -> tuple[Mistake, Mistake]:
    return (
        NO_G.written_as(written.replace("*g*", "*")),
        G_10.written_as(written.replace("*g*", "*10*")),
    )


def slips_with_speed(written: str) -> tuple[Mistake, Mistake]:
    """For a formula that has `*(1+gamma)` and `*3.6**2`."""
    return (
        NO_INERTIA.written_as(written.replace("*(1+gamma)", "")),
        SPEED_KMH.written_as(written.replace("*3.6**2", "")),
    )


def kinetic_step(speed: str, explanation: Text) -> Step:
    written = f"m*(1+gamma)*{speed}**2/(2*3.6**2*3600)"
    return Step(
        "A_k",
        Text("A_k", "А_к"),
        "kWh",
        Text("Kinetic energy", "Кинетическая энергия поезда"),
        written,
        explanation,
        (*slips_with_speed(written), NO_HALF.written_as(f"2*{written}")),
    )
