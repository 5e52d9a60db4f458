"""Whether switching traction motors off saves energy on a gentle grade."""

from energetics.course.assignments import _common as common
from energetics.course.steps import Assignment, Given, Mistake, Rule, Step, Text

GIVENS = (
    Given("m", "m", "t", Text("Train mass", "Масса поезда"), slider=(700, 1800, 10)),
    Given(
        "w_o",
        Text("w_o", "w_о"),
        "N/kN",
        Text("Basic resistance", "Основное удельное сопротивление"),
    ),
    Given(
        "m_x",
        Text("m_x", "m_х"),
        "t",
        Text("Mass of the motor dumpcars", "Масса моторных думпкаров"),
    ),
    Given("i", "i", "‰", Text("Grade", "Уклон"), Rule.NON_NEGATIVE, slider=(0, 12, 0.1)),
    Given("v", "v", "km/h", Text("Speed", "Скорость"), slider=(15, 35, 0.5)),
    Given(
        "p_0",
        "p_0",
        "kW",
        Text(
            "A motor's magnetic, friction and gear losses",
            "Магнитные и механические потери двигателя с передачей",
        ),
        slider=(6, 18, 0.1),
    ),
    Given("n_1", "n_1", "", Text("All the motors", "Число всех двигателей")),
    Given("n_2", "n_2", "", Text("Motors left on", "Число оставленных двигателей")),
    Given(
        "I_0",
        "I_0",
        "A",
        Text(
            "Current where the characteristic's chord starts",
            "Начальный ток спрямлённой характеристики",
        ),
    ),
    Given(
        "k_I",
        "k_I",
        "",
        Text("Amperes for each kN of a motor's force", "Прирост тока на 1 кН силы тяги двигателя"),
    ),
    Given("r", "r", "Ω", Text("Resistance of the windings", "Сопротивление обмоток")),
    Given(
        "dw",
        "Δw",
        "N/kN",
        Text("Extra resistance of an idle dumpcar", "Добавочное сопротивление думпкара без тока"),
        Rule.NON_NEGATIVE,
    ),
    common.AUXILIARY_POWER,
)

WRONG_COUNT = Mistake(
    "wrong_count",
    Text("The wrong number of motors", "Не то число двигателей"),
    Text(
        "The working motors share the force, and each has its own losses. Count those that work "
        "in this mode.",
        "Силу тяги делят между собой работающие двигатели, и потери есть в каждом. Учтите, "
        "сколько их включено в этом режиме.",
    ),
)
SPEED_KMH = Mistake(
    "power_kmh",
    Text("Power from km/h", "Мощность посчитана в км/ч"),
    Text(
        "Kilonewtons give kilowatts only with the speed in metres per second.",
        "Килоньютоны дают киловатты, только если скорость взята в метрах в секунду.",
    ),
)
NO_IDLE_LOSS = Mistake(
    "no_idle_loss",
    Text("Magnetic and friction losses left out", "Пропущены магнитные и механические потери"),
    Text(
        "A working motor loses power in its iron, bearings and gear however light its load. That "
        "is why switching off can pay.",
        "Включённый двигатель теряет мощность в стали, подшипниках и передаче даже при малой "
        "нагрузке. Потому отключение и может быть выгодно.",
    ),
)
WATTS_AND_KILOWATTS = Mistake(
    "watts_and_kilowatts",
    Text("Watts added to kilowatts", "Ватты сложены с киловаттами"),
    Text(
        "Amperes, ohms and volts give watts. Convert them before adding a loss that is in "
        "kilowatts.",
        "Амперы, омы и вольты дают ватты. Переведите их в киловатты, прежде чем складывать.",
    ),
)
NO_IDLE_DRAG = Mistake(
    "no_idle_drag",
    Text("Drag of the idle dumpcars left out", "Не учтено сопротивление думпкаров без тока"),
    Text(
        "Motors that are off still turn, driven by their wheels. The others must overcome that "
        "drag.",
        "Отключённые двигатели по-прежнему вращаются от колёс. Это сопротивление преодолевают "
        "остальные.",
    ),
)


def _losses(mode: int, title: Text, explanation: Text) -> Step:
    written = f"n_{mode}*((r*I_{mode}**2 + 2*I_{mode})/1000 + p_0)"
    return Step(
        f"dP_{mode}",
        f"ΔP_{mode}",
        "kW",
        title,
        written,
        explanation,
        (
            WRONG_COUNT.written_as(
                *(written.replace(f"n_{mode}", n) for n in ("1", f"n_{3 - mode}"))
            ),
            NO_IDLE_LOSS.written_as(written.replace(" + p_0", "")),
            WATTS_AND_KILOWATTS.written_as(written.replace("/1000", "")),
        ),
    )


FORCE, DRAG = "m*g*(w_o + i)/1000", "m_x*g*dw/1000"

STEPS = (
    Step(
        "W",
        "W",
        "kN",
        Text("Resistance of the train", "Сопротивление движению поезда"),
        FORCE,
        Text(
            "At a steady speed the tractive force equals the resistance, grade included.",
            "При установившейся скорости сила тяги равна сопротивлению движению с учётом уклона.",
        ),
        (
            *common.slips_with_gravity(FORCE),
            common.NO_GRADE.written_as("m*g*w_o/1000"),
            common.GRADE_SIGN.written_as("m*g*(w_o - i)/1000"),
        ),
    ),
    Step(
        "I_1",
        "I_1",
        "A",
        Text("A motor's current with all on", "Ток двигателя, когда включены все"),
        "I_0 + k_I*W/n_1",
        Text(
            "The motors share the force equally. A chord stands for the curve of current against "
            "force.",
            "Сила тяги делится между двигателями поровну. Кривая тока от силы тяги заменена "
            "хордой.",
        ),
        (WRONG_COUNT.written_as("I_0 + k_I*W", "I_0 + k_I*W/n_2"),),
    ),
    _losses(
        1,
        Text("Losses with all motors on", "Потери при всех двигателях"),
        Text(
            "Each motor heats its windings, drops two volts at its brushes, and loses a nearly "
            "fixed power in iron and friction.",
            "В каждом двигателе нагреваются обмотки, на щётках падают два вольта, а в стали и на "
            "трение теряется почти постоянная мощность.",
        ),
    ),
    Step(
        "P",
        "P",
        "kW",
        Text("Power drawn with all motors on", "Потребляемая мощность при всех двигателях"),
        "W*v/3.6 + dP_1 + P_sn",
        Text(
            "The line supplies the power at the wheel, the losses and the auxiliaries.",
            "Сеть покрывает мощность на ободе колёс, потери и собственные нужды.",
        ),
        (
            SPEED_KMH.written_as("W*v + dP_1 + P_sn"),
            common.NO_AUXILIARIES.written_as("W*v/3.6 + dP_1"),
        ),
    ),
    Step(
        "a",
        Text("a", "а"),
        "Wh/(t·km)",
        Text("Specific energy with all motors on", "Удельный расход при всех двигателях"),
        "1000*P/(m*v)",
        Text(
            "In an hour the train draws P kilowatt-hours and carries m tonnes over v kilometres.",
            "За час поезд потребляет P киловатт-часов и перевозит m тонн на v километров.",
        ),
    ),
    Step(
        "W_x",
        Text("W_x", "W_х"),
        "kN",
        Text("Drag of the idle dumpcars", "Добавочное сопротивление думпкаров"),
        DRAG,
        Text(
            "With their motors off, the dumpcars' wheels turn the gears and armatures, which adds "
            "to the resistance.",
            "Когда двигатели думпкаров отключены, передачу и якоря вращают колёса, и "
            "сопротивление движению растёт.",
        ),
        common.slips_with_gravity(DRAG),
    ),
    Step(
        "I_2",
        "I_2",
        "A",
        Text("A motor's current with some off", "Ток двигателя после отключения"),
        "I_0 + k_I*(W + W_x)/n_2",
        Text(
            "Fewer motors carry a slightly larger force. The ПЭ2М allows up to 400 A.",
            "Меньшее число двигателей развивает чуть большую силу. Для ПЭ2М допустим ток до 400 А.",
        ),
        (
            WRONG_COUNT.written_as("I_0 + k_I*(W + W_x)/n_1", "I_0 + k_I*(W + W_x)/(n_1 - n_2)"),
            NO_IDLE_DRAG.written_as("I_0 + k_I*W/n_2"),
        ),
    ),
    _losses(
        2,
        Text("Losses with some motors off", "Потери после отключения"),
        Text(
            "Each working motor now runs hotter, but the fixed loss is paid fewer times.",
            "Каждый работающий двигатель греется сильнее, зато постоянные потери остаются лишь в "
            "немногих.",
        ),
    ),
    Step(
        "P_s",
        Text("P_s", "P_э"),
        "kW",
        Text("Power saved", "Экономия мощности"),
        "dP_1 - dP_2 - W_x*v/3.6",
        Text(
            "The losses fall, but dragging the idle motors takes some of the gain back.",
            "Потери уменьшились, но часть выигрыша уходит на вращение отключённых двигателей.",
        ),
        (NO_IDLE_DRAG.written_as("dP_1 - dP_2"), SPEED_KMH.written_as("dP_1 - dP_2 - W_x*v")),
        signed=True,
    ),
    Step(
        "da",
        Text("Δa", "Δа"),
        "%",
        Text("Saving in specific energy", "Снижение удельного расхода"),
        "100*P_s/P",
        Text(
            "Mass and speed are the same in both modes, so specific energy falls as power does.",
            "Масса и скорость в обоих режимах одинаковы, поэтому удельный расход снижается так "
            "же, как мощность.",
        ),
        (
            Mistake(
                "wrong_base",
                Text("Per cent of the wrong base", "Проценты взяты не от той величины"),
                Text(
                    "A saving is measured against what was drawn before the change.",
                    "Экономию относят к расходу до отключения двигателей.",
                ),
                "100*P_s/(P - P_s)",
            ),
        ),
        signed=True,
    ),
)

ASSIGNMENT = Assignment(
    "motors",
    Text("Switching traction motors off", "Отключение части тяговых двигателей"),
    Text(
        "A ПЭ2М traction unit hauls a train up a gentle grade at a steady speed. Find what is "
        "saved by switching off the motors of both motor dumpcars. To suit a calculator, the "
        "speed is taken as the same in both modes and the characteristic as a straight line; the "
        "motor's figures are estimates.",
        "Тяговый агрегат ПЭ2М ведёт поезд по пологому подъёму с установившейся скоростью. "
        "Требуется найти, что даёт отключение двигателей обоих моторных думпкаров. Для ручного "
        "счёта скорость в обоих режимах принята одинаковой, а характеристика — прямолинейной; "
        "данные двигателя — оценки.",
    ),
    GIVENS,
    STEPS,
    headline="P_s",
    chart=("dP_1", "dP_2", "P_s"),
    questions=Text(
        "Which losses does switching off cut, and which does it raise? How does the saving change "
        "with the grade, and what limits the mode?",
        "Какие потери отключение уменьшает, а какие увеличивает? Как экономия зависит от уклона и "
        "что ограничивает такой режим?",
    ),
    source=Text(
        "G. K. Getman, V. E. Vasiliev, «О возможности снижения расхода электроэнергии на тягу "
        "карьерных поездов за счет частичного отключения части тяговых двигателей», 2015",
        "Гетьман Г. К., Васильев В. Е. О возможности снижения расхода электроэнергии на тягу "
        "карьерных поездов за счет частичного отключения части тяговых двигателей. — 2015",
    ),
)
