"""What a multiple unit can recover on a descent and at a stop, and keep in a store."""

from energetics.course.assignments import _common as common
from energetics.course.steps import Assignment, Flow, Given, Mistake, Rule, Step, Text

GIVENS = (
    Given(
        "m",
        "m",
        "t",
        Text("Mass with passengers", "Масса поезда с пассажирами"),
        slider=(170, 240, 1),
    ),
    Given("J_r", Text("J_r", "J_р"), "kg·m²", Text("Inertia of a rotor", "Момент инерции ротора")),
    common.AUXILIARY_POWER,
    Given("s_T", Text("s_T", "s_Т"), "m", Text("Braking distance", "Тормозной путь")),
    Given("v", "v", "km/h", Text("Speed", "Скорость"), slider=(50, 100, 1)),
    Given(
        "i_d",
        Text("i_d", "i_сп"),
        "‰",
        Text("Steepness of the descent", "Крутизна спуска"),
        slider=(12, 30, 0.5),
    ),
    Given("s_d", Text("s_d", "s_сп"), "km", Text("Length of the descent", "Длина спуска")),
    Given("n_w", Text("n_w", "n_кп"), "", Text("Wheelsets", "Число колёсных пар")),
    Given(
        "J_w",
        Text("J_w", "J_кп"),
        "kg·m²",
        Text("Inertia of a wheelset", "Момент инерции колёсной пары"),
    ),
    Given("n_r", Text("n_r", "n_р"), "", Text("Traction motors", "Число тяговых двигателей")),
    Given("mu", "μ", "", Text("Gear ratio", "Передаточное число")),
    Given("R", "R", "m", Text("Wheel radius", "Радиус колеса")),
    Given(
        "w_T",
        Text("w_T", "w_Т"),
        "N/kN",
        Text("Mean resistance while braking", "Среднее сопротивление при торможении"),
    ),
    Given("s_c", Text("s_c", "s_в"), "m", Text("Coasting distance", "Путь выбега")),
    Given(
        "eta_R",
        Text("η_R", "η_р"),
        "",
        Text("Efficiency of the electric brake", "КПД электрического тормоза"),
        Rule.EFFICIENCY,
        slider=(0.6, 0.95, 0.01),
    ),
    Given(
        "eta_S",
        Text("η_S", "η_н"),
        "",
        Text("Round-trip efficiency of the store", "КПД цикла накопителя"),
        Rule.EFFICIENCY,
    ),
)

DIVIDED = Mistake(
    "divided",
    Text("Divided by the efficiency", "Разделено на КПД"),
    Text(
        "Here the energy flows from the wheels back, and less arrives than set out. Multiply by "
        "the efficiency.",
        "Здесь энергия идёт от колёс обратно, и доходит её меньше, чем было. На КПД нужно "
        "умножать.",
    ),
)
NO_EFFICIENCY = Mistake(
    "no_efficiency",
    Text("Losses left out", "Не учтён КПД"),
    Text(
        "No conversion is free. Apply the efficiency of this stage.",
        "Преобразований без потерь не бывает. Учтите КПД этого звена.",
    ),
)


def _slips_in_recovery(released: str, resisted: str, needs: str) -> tuple[Mistake, ...]:
    return (
        common.RESISTANCE_SIGN.written_as(f"({released} + {resisted})*eta_R - {needs}"),
        common.NO_RESISTANCE.written_as(f"{released}*eta_R - {needs}"),
        common.NO_AUXILIARIES.written_as(f"({released} - {resisted})*eta_R"),
        DIVIDED.written_as(f"({released} - {resisted})/eta_R - {needs}"),
    )


HEIGHT, FRICTION = "m*g*i_d*s_d/3600", "m*g*w_o*s_d/3600"
DESCENT_NEEDS, STOP_NEEDS = "P_sn*s_d/v", "2*P_sn*s_T/(1000*v)"
STOP_FRICTION = "m*g*w_T*s_T/(3600*1000)"
COASTING = "sqrt(v**2 - 2*3.6**2*g*w_o*s_c/(1000*(1+gamma)))"

STEPS = (
    Step(
        "gamma",
        "γ",
        "",
        common.GAMMA.title,
        "(n_w*J_w + n_r*J_r*mu**2)/(1000*m*R**2)",
        Text(
            "A spinning part stores as much energy as a mass of J/R² would. A rotor turns μ times "
            "as fast as the wheels.",
            "Вращающаяся часть запасает столько же энергии, сколько масса J/R². Ротор вращается в "
            "μ раз быстрее колёс.",
        ),
        (
            Mistake(
                "ratio_not_squared",
                Text("Gear ratio not squared", "Передаточное число не в квадрате"),
                Text(
                    "Energy goes as the square of the speed of rotation, so the gear ratio is "
                    "squared too.",
                    "Энергия пропорциональна квадрату частоты вращения, поэтому и передаточное "
                    "число входит в квадрате.",
                ),
                "(n_w*J_w + n_r*J_r*mu)/(1000*m*R**2)",
                "(n_w*J_w + n_r*J_r)/(1000*m*R**2)",
            ),
            Mistake(
                "diameter",
                Text("Diameter taken for the radius", "Диаметр вместо радиуса"),
                Text(
                    "The rim's speed is the angular speed times the wheel's radius.",
                    "Скорость на ободе равна угловой скорости, умноженной на радиус колеса.",
                ),
                "(n_w*J_w + n_r*J_r*mu**2)/(4000*m*R**2)",
            ),
        ),
    ),
    Step(
        "w_o",
        Text("w_o", "w_о"),
        "N/kN",
        Text("Basic resistance", "Основное удельное сопротивление"),
        "1.1 + 0.012*v + 0.000678*v**2",
        Text(
            "The ДЕЛ-02's empirical formula: bearings, track, and air.",
            "Эмпирическая формула для ДЕЛ-02: подшипники, путь и воздух.",
        ),
        (
            Mistake(
                "speed_ms",
                Text("Speed converted needlessly", "Скорость напрасно переведена в м/с"),
                Text(
                    "An empirical formula works only in the units it was fitted in. This one "
                    "takes km/h.",
                    "Эмпирическая формула верна только в тех единицах, для которых получена. "
                    "Здесь нужны км/ч.",
                ),
                "1.1 + 0.012*v/3.6 + 0.000678*(v/3.6)**2",
            ),
        ),
    ),
    Step(
        "A_p",
        Text("A_p", "А_п"),
        "kWh",
        Text("Potential energy released", "Потенциальная энергия спуска"),
        HEIGHT,
        Text(
            "Steepness in ‰ times length in km is the drop in metres. Past both 4 ‰ and 10 m a "
            "descent is harmful: the train must brake.",
            "Крутизна в ‰, умноженная на длину в км, даёт перепад высот в метрах. Спуск круче 4 ‰ "
            "и глубже 10 м — вредный: на нём приходится тормозить.",
        ),
        common.slips_with_gravity(HEIGHT),
    ),
    Step(
        "A_w",
        Text("A_w", "А_w"),
        "kWh",
        Text("Work of resistance on the descent", "Работа сил сопротивления на спуске"),
        FRICTION,
        Text(
            "Resistance takes its part of the released energy before any brake can.",
            "Часть высвобожденной энергии забирает сопротивление движению, и до тормоза она не "
            "доходит.",
        ),
        common.slips_with_gravity(FRICTION),
    ),
    Step(
        "A_d",
        Text("A_d", "А_сп"),
        "kWh",
        Text("Energy recovered on the descent", "Рекуперация на спуске"),
        f"(A_p - A_w)*eta_R - {DESCENT_NEEDS}",
        Text(
            "The electric brake holds the speed. What it generates first feeds the train's own "
            "needs for the time of the descent.",
            "Скорость поддерживает электрический тормоз. Выработанная энергия сначала покрывает "
            "собственные нужды за время спуска.",
        ),
        _slips_in_recovery("A_p", "A_w", DESCENT_NEEDS),
    ),
    common.kinetic_step(
        "v",
        Text(
            "Tonnes and m/s give kilojoules. The rotating parts count through γ.",
            "Тонны и м/с дают килоджоули. Вращающиеся части учтены коэффициентом γ.",
        ),
    ),
    Step(
        "A_t",
        Text("A_t", "А_т"),
        "kWh",
        Text("Energy recovered at the stop", "Рекуперация при остановке"),
        f"(A_k - {STOP_FRICTION})*eta_R - {STOP_NEEDS}",
        Text(
            "The train brakes evenly on the level, so its mean speed is half the first. The "
            "electric brake is taken to work right down to rest.",
            "Поезд равномерно замедляется на площадке, поэтому средняя скорость вдвое меньше "
            "начальной. Принято, что электрический тормоз работает до остановки.",
        ),
        _slips_in_recovery("A_k", STOP_FRICTION, STOP_NEEDS),
    ),
    Step(
        "A_s",
        Text("A_s", "А_э"),
        "kWh",
        Text("Energy saved with a store", "Экономия с накопителем"),
        "(A_d + A_t)*eta_S",
        Text(
            "A diesel train has no line to feed. It gains only what a store on board gives back.",
            "Дизель-поезду некуда отдать энергию. Он выигрывает лишь то, что вернёт бортовой "
            "накопитель.",
        ),
        (NO_EFFICIENCY.written_as("A_d + A_t"), DIVIDED.written_as("(A_d + A_t)/eta_S")),
    ),
    Step(
        "v_c",
        Text("v_c", "v_в"),
        "km/h",
        Text("Speed after coasting", "Скорость после выбега"),
        COASTING,
        Text(
            "Coasting on the level spends kinetic energy on resistance directly, with no "
            "conversion loss. Resistance is taken at the first speed; the mass cancels.",
            "На выбеге по площадке кинетическая энергия идёт на преодоление сопротивления без "
            "потерь на преобразование. Сопротивление взято при начальной скорости; масса "
            "сокращается.",
        ),
        (
            *common.slips_with_speed(COASTING),
            common.NO_HALF.written_as(COASTING.replace("- 2*", "- ")),
        ),
    ),
)

ASSIGNMENT = Assignment(
    "regeneration",
    Text("Regeneration on a multiple unit", "Рекуперация на моторвагонном поезде"),
    Text(
        "A ДЕЛ-02 diesel train holds its speed down a harmful descent and then stops on the "
        "level. Find what its electric brake recovers, what a store on board would save, and how "
        "far the speed falls if it coasts instead. Inertias, efficiencies and auxiliaries are "
        "estimates.",
        "Дизель-поезд ДЕЛ-02 с постоянной скоростью проходит вредный спуск и затем "
        "останавливается на площадке. Требуется найти энергию рекуперации, экономию с бортовым "
        "накопителем и скорость после выбега вместо торможения. Моменты инерции, КПД и "
        "собственные нужды — оценки.",
    ),
    GIVENS,
    STEPS,
    headline="A_s",
    chart=("A_p", "A_d", "A_k", "A_t", "A_s"),
    flow=Flow(
        (Text("Height and speed", "Высота и скорость"), "A_p + A_k"),
        (
            (Text("Resistance", "Сопротивление"), f"A_w + {STOP_FRICTION}"),
            (
                Text("Electric\nbrake", "Электрический\nтормоз"),
                f"(A_p - A_w + A_k - {STOP_FRICTION})*(1 - eta_R)",
            ),
            (Text("Auxiliaries", "Собственные\nнужды"), f"{DESCENT_NEEDS} + {STOP_NEEDS}"),
            (Text("Store", "Накопитель"), "A_d + A_t - A_s"),
            (Text("Saved", "Экономия"), "A_s"),
        ),
        {3: Text("Recovered", "Рекуперация")},
    ),
    questions=Text(
        "Which gives more, the descent or the stop? How large must the store be? When is coasting "
        "better than regenerating?",
        "Что даёт больше — спуск или остановка? Какой ёмкости нужен накопитель? Когда выбег "
        "выгоднее рекуперации?",
    ),
    source=Text(
        "D. A. Kulagin, a paper on the power balance of multiple units",
        "Кулагин Д. А. Статья о балансе мощностей моторвагонного подвижного состава",
    ),
)
