"""The speed regained after unscheduled stops, from statistics, and the norm that follows."""

from energetics.course.assignments import _common as common
from energetics.course.steps import Assignment, Flow, Given, Mistake, Rule, Step, Text

GIVENS = (
    Given("m", "m", "t", Text("Train mass", "Масса поезда"), slider=(2500, 6500, 50)),
    Given("s", "s", "km", Text("Section length", "Длина участка")),
    Given(
        "a_0",
        Text("a_0", "а_0"),
        "Wh/(t·km)",
        Text("Norm with no stops", "Удельная норма без остановок"),
    ),
    Given(
        "n",
        "n",
        "",
        Text("Unscheduled stops on this trip", "Число неплановых остановок в поездке"),
        slider=(1, 8, 1),
    ),
    Given("N", "N", "", Text("Trips in the sample", "Число поездок в выборке")),
    Given(
        "r_1",
        "r_1",
        "",
        Text("Correlation at the lower trial speed", "Коэффициент корреляции при меньшей скорости"),
        Rule.FRACTION,
    ),
    Given(
        "r_2",
        "r_2",
        "",
        Text(
            "Correlation at the higher trial speed", "Коэффициент корреляции при большей скорости"
        ),
        Rule.FINITE,
    ),
    Given(
        "i",
        "i",
        "‰",
        Text("Grade where the train restarts", "Уклон в месте разгона"),
        Rule.FINITE,
        slider=(0, 5, 0.1),
    ),
    Given("V_1", "V_1", "km/h", Text("Lower trial speed", "Меньшая пробная скорость")),
    Given("V_2", "V_2", "km/h", Text("Higher trial speed", "Большая пробная скорость")),
    common.GAMMA,
    Given(
        "w",
        "w",
        "N/kN",
        Text("Resistance while accelerating", "Удельное сопротивление при разгоне"),
    ),
    Given(
        "j", "j", "m/s²", Text("Mean acceleration", "Среднее ускорение"), slider=(0.05, 0.3, 0.01)
    ),
    Given(
        "k_P",
        Text("k_P", "k_П"),
        "",
        Text("Starting-loss factor", "Коэффициент пусковых потерь"),
        Rule.NON_NEGATIVE,
    ),
)

NO_ROOT = Mistake(
    "no_root",
    Text("A square root left out", "Не извлечён корень"),
    Text(
        "A square root is missing. See what stands under each root sign.",
        "Пропущен квадратный корень. Проверьте, что стоит под каждым знаком корня.",
    ),
)
NOT_SQUARED = Mistake(
    "r_not_squared",
    Text("The correlation not squared", "Коэффициент корреляции не в квадрате"),
    Text(
        "The unexplained share of the variance is one minus the square of the correlation.",
        "Необъяснённая доля дисперсии — единица минус квадрат коэффициента корреляции.",
    ),
)
SIGN_LOST = Mistake(
    "sign_lost",
    Text("The sign lost", "Потерян знак"),
    Text(
        "Keep the sign: it tells whether the trial speed takes away too little energy or too much.",
        "Сохраняйте знак: он показывает, мало или много энергии вычтено при пробной скорости.",
    ),
)


def _statistic(trial: int, title: Text, explanation: Text) -> Step:
    written = f"r_{trial}*sqrt(N - 2)/sqrt(1 - r_{trial}**2)"
    return Step(
        f"T_{trial}",
        f"T_{trial}",
        "",
        title,
        written,
        explanation,
        (
            NO_ROOT.written_as(written.replace("sqrt(N", "(N")),
            NOT_SQUARED.written_as(written.replace("**2", "")),
            SIGN_LOST.written_as(f"-{written}"),
        ),
        signed=True,
        rebuilt=True,
    )


SQUARED = "V_1**2 + T_1*(V_2**2 - V_1**2)/(T_1 - T_2)"
RESTART = "m*g*(w + i)*s_P/(3600*1000)"

STEPS = (
    _statistic(
        1,
        Text("Student's statistic at the lower speed", "Статистика Стьюдента при меньшей скорости"),
        Text(
            "The stops' energy at a trial speed was taken from each trip. If what is left still "
            "grows with the stops, the speed was too low. Beyond about 1.97 the link is "
            "significant.",
            "Из расхода каждой поездки вычли энергию остановок при пробной скорости. Если остаток "
            "всё ещё растёт с числом остановок, скорость занижена. Связь значима, когда "
            "статистика по модулю больше примерно 1,97.",
        ),
    ),
    _statistic(
        2,
        Text(
            "Student's statistic at the higher speed", "Статистика Стьюдента при большей скорости"
        ),
        Text(
            "A negative value means that too much was taken away: the speed sought lies between "
            "the two.",
            "Отрицательное значение говорит, что вычтено слишком много: искомая скорость лежит "
            "между пробными.",
        ),
    ),
    Step(
        "V",
        "V",
        "km/h",
        Text("Speed regained after a stop", "Скорость разгона после остановки"),
        f"sqrt({SQUARED})",
        Text(
            "A stop's energy goes as the square of the speed, so the statistic is very nearly "
            "linear in that square. Find where it crosses zero.",
            "Энергия остановки пропорциональна квадрату скорости, поэтому статистика почти "
            "линейна по этому квадрату. Найдите, где она обращается в ноль.",
        ),
        (
            Mistake(
                "linear_in_speed",
                Text("Interpolated in speed", "Интерполяция по скорости"),
                Text(
                    "The statistic is linear in the square of the speed, not in the speed. "
                    "Interpolate the squares.",
                    "Статистика линейна по квадрату скорости, а не по самой скорости. "
                    "Интерполируйте квадраты.",
                ),
                SQUARED.replace("**2", ""),
            ),
            NO_ROOT.written_as(SQUARED),
        ),
    ),
    Step(
        "s_P",
        Text("s_P", "s_П"),
        "m",
        Text("Distance to regain the speed", "Путь разгона"),
        "V**2/(2*3.6**2*j)",
        Text(
            "The train accelerates evenly from rest.", "Поезд разгоняется с места равноускоренно."
        ),
        (common.SPEED_KMH.written_as("V**2/(2*j)"), common.NO_HALF.written_as("V**2/(3.6**2*j)")),
    ),
    common.kinetic_step(
        "V",
        Text(
            "The brakes turned this into heat, and the motors must supply it again. Tonnes and "
            "m/s give kilojoules.",
            "Эту энергию тормоза превратили в тепло, и двигатели должны сообщить её заново. Тонны "
            "и м/с дают килоджоули.",
        ),
    ),
    Step(
        "A_w",
        Text("A_w", "А_w"),
        "kWh",
        Text("Work against resistance", "Работа сил сопротивления при разгоне"),
        RESTART,
        Text(
            "Resistance and the grade act over the whole distance of the restart.",
            "Сопротивление и уклон действуют на всём пути разгона.",
        ),
        (
            *common.slips_with_gravity(RESTART),
            common.NO_GRADE.written_as(RESTART.replace(" + i", "")),
            common.GRADE_SIGN.written_as(RESTART.replace("+ i", "- i")),
        ),
    ),
    Step(
        "A_1",
        Text("A_1", "А_1"),
        "kWh",
        Text("Energy for one stop", "Расход на одну остановку"),
        "(1 + k_P)*(A_k + A_w)",
        Text(
            "A DC locomotive supplies the work of the restart, and loses a further share of it in "
            "the starting resistors.",
            "Электровоз постоянного тока совершает работу разгона и ещё некоторую её долю теряет "
            "в пусковом реостате.",
        ),
        (
            Mistake(
                "work_or_loss",
                Text("Only the work, or only the loss", "Только работа или только потери"),
                Text(
                    "The line supplies both the work of the restart and the resistors' loss.",
                    "Из сети покрывается и работа разгона, и потери в реостате.",
                ),
                "A_k + A_w",
                "k_P*(A_k + A_w)",
            ),
        ),
        rebuilt=True,
    ),
    Step(
        "A_0",
        Text("A_0", "А_0"),
        "kWh",
        Text("Norm with no stops", "Норма на поездку без остановок"),
        "a_0*m*s/1000",
        Text(
            "The specific norm times the trip's tonne-kilometres.",
            "Удельная норма, умноженная на перевозочную работу поездки.",
        ),
    ),
    Step(
        "A_n",
        Text("A_n", "А_н"),
        "kWh",
        Text("Corrected norm", "Скорректированная норма"),
        "A_0 + n*A_1",
        Text(
            "The crew did not choose these stops, so their energy is added to its norm.",
            "Бригада не выбирала эти остановки, поэтому их энергию добавляют к её норме.",
        ),
        (
            Mistake(
                "one_stop",
                Text("One stop counted", "Учтена одна остановка"),
                Text(
                    "Every unscheduled stop costs a restart.",
                    "Разгон нужен после каждой остановки.",
                ),
                "A_0 + A_1",
            ),
            Mistake(
                "subtracted",
                Text("The stops subtracted", "Остановки вычтены"),
                Text(
                    "The statistics took the stops out of metered energy. A norm, which has none, "
                    "needs them put in.",
                    "В статистике остановки вычитали из фактического расхода. В норме их нет, и "
                    "их нужно прибавить.",
                ),
                "A_0 - n*A_1",
            ),
        ),
    ),
    Step(
        "delta",
        "δ",
        "%",
        Text("Rise in the norm", "Прирост нормы"),
        "100*n*A_1/A_0",
        Text(
            "By this much the crew would seem to overspend if the stops were ignored.",
            "Таким выглядел бы перерасход бригады, если бы остановки не учли.",
        ),
        also=("100*(A_n - A_0)/A_0",),
    ),
)

ASSIGNMENT = Assignment(
    "stops",
    Text("The cost of unscheduled stops", "Энергозатраты на неплановые остановки"),
    Text(
        "Nobody records the speed that trains regain after unscheduled stops. A depot has "
        "correlated its trips' remaining energy with their stops at two trial speeds. Find the "
        "speed at which the link vanishes, the energy for one stop, and one trip's corrected "
        "norm. The sample is synthetic, and the train's figures are estimates.",
        "Скорость, до которой поезда разгоняются после неплановых остановок, не регистрируют. В "
        "депо для двух пробных скоростей нашли корреляцию остатка расхода с числом остановок. "
        "Требуется найти скорость, при которой связь исчезает, расход на одну остановку и "
        "скорректированную норму поездки. Выборка синтетическая, данные поезда — оценки.",
    ),
    GIVENS,
    STEPS,
    headline="A_n",
    chart=("A_k", "A_w", "A_1"),
    flow=Flow(
        (Text("Corrected norm", "Норма с поправкой"), "A_n"),
        (
            (Text("Starting\nresistors", "Пусковой\nреостат"), "n*(A_1 - A_k - A_w)"),
            (Text("Regaining\nspeed", "Набор\nскорости"), "n*A_k"),
            (Text("Resistance\nin restarts", "Сопротивление\nпри разгонах"), "n*A_w"),
            (Text("Norm with\nno stops", "Норма без\nостановок"), "A_0"),
        ),
    ),
    questions=Text(
        "Is either trial speed acceptable at the 0.05 level? What makes up a stop's cost? Where "
        "would a dispatcher do best to avoid stopping a train?",
        "Приемлема ли какая-либо из пробных скоростей на уровне 0,05? Из чего складывается цена "
        "остановки? Где диспетчеру важнее всего не останавливать поезд?",
    ),
    source=Text(
        "N. N. Sidorova, «Определение энергозатрат на неплановые остановки»",
        "Сидорова Н. Н. Определение энергозатрат на неплановые остановки",
    ),
)
