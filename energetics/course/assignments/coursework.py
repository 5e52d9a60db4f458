"""The coursework «Энергетика ЭПС»: a freight train, one start and one stop."""

from energetics.course.assignments import _common as common
from energetics.course.steps import Assignment, Flow, Given, Mistake, Rule, Step, Text
from energetics.physics import coursework as physics

GIVENS = (
    Given("m", "m", "t", Text("Train mass", "Масса поезда"), slider=(2000, 7000, 50)),
    Given(
        "w_O",
        Text("w_O", "w_О"),
        "N/kN",
        Text("Mean basic resistance", "Среднее основное удельное сопротивление"),
        Rule.NON_NEGATIVE,
    ),
    Given(
        "w_OT",
        Text("w_OT", "w_ОТ"),
        "N/kN",
        Text("Basic resistance while braking", "Основное удельное сопротивление при торможении"),
        Rule.NON_NEGATIVE,
    ),
    Given(
        "w_OP",
        Text("w_OP", "w_ОП"),
        "N/kN",
        Text("Basic resistance while starting", "Основное удельное сопротивление при пуске"),
        Rule.NON_NEGATIVE,
    ),
    Given("s_P", Text("s_P", "s_П"), "m", Text("Starting distance", "Путь пуска")),
    Given(
        "i_E",
        Text("i_E", "i_Э"),
        "‰",
        Text("Equivalent grade", "Эквивалентный уклон"),
        Rule.FINITE,
        slider=(0, 6, 0.1),
    ),
    Given(
        "i_T",
        Text("i_T", "i_Т"),
        "‰",
        Text("Grade while braking", "Уклон при торможении"),
        Rule.FINITE,
    ),
    Given(
        "i_P", Text("i_P", "i_П"), "‰", Text("Grade while starting", "Уклон при пуске"), Rule.FINITE
    ),
    Given("s", "s", "km", Text("Section length", "Длина участка")),
    common.GAMMA,
    Given(
        "v_T",
        Text("v_T", "v_Т"),
        "km/h",
        Text("Speed as braking starts", "Скорость начала торможения"),
        slider=(50, 100, 1),
    ),
    Given("s_T", Text("s_T", "s_Т"), "m", Text("Braking distance", "Тормозной путь")),
    Given(
        "eta_EPS",
        Text("η_EPS", "η_ЭПС"),
        "",
        Text("Locomotive efficiency", "КПД электровоза"),
        Rule.EFFICIENCY,
        slider=(0.7, 0.98, 0.01),
    ),
    Given(
        "v_P",
        Text("v_P", "v_П"),
        "km/h",
        Text("Speed as the start ends", "Скорость окончания пуска"),
    ),
    Given(
        "k_P",
        Text("k_P", "k_П"),
        "",
        Text("Starting-loss factor", "Коэффициент пусковых потерь"),
        Rule.NON_NEGATIVE,
    ),
    Given(
        "A_SN",
        Text("A_SN", "А_СН"),
        "kWh",
        Text("Auxiliaries", "Собственные нужды"),
        Rule.NON_NEGATIVE,
    ),
    Given(
        "eta_TP",
        Text("η_TP", "η_ТП"),
        "",
        Text("Substation efficiency", "КПД тяговой подстанции"),
        Rule.EFFICIENCY,
    ),
    Given(
        "eta_TS",
        Text("η_TS", "η_ТС"),
        "",
        Text("Contact network efficiency", "КПД тяговой сети"),
        Rule.EFFICIENCY,
    ),
)

BRAKING = "2.78e-7*(1000*m*(1+gamma)*v_T**2/(2*3.6**2) - m*g*(w_OT+i_T)*s_T)"
STARTING = "2.78e-7*k_P*(1000*m*(1+gamma)*v_P**2/(2*3.6**2) + m*g*(w_OP+i_P)*s_P)"


def _slips_with_kinetic_energy(written: str) -> tuple[Mistake, ...]:
    return (
        *common.slips_with_speed(written),
        common.GRADE_SIGN.written_as(written.replace("+i_", "-i_")),
        common.RESISTANCE_SIGN.written_as(written.replace(" m*g", " (-m)*g")),
        common.NO_RESISTANCE.written_as(written.replace(" m*g", " 0*g")),
    )


ENERGIES = (
    Step(
        "A_W",
        Text("A_W", "А_W"),
        "kWh",
        Text("Work against resistance", "Работа сил сопротивления движению"),
        "2.78e-4*m*g*(w_O+i_E)*s",
        Text(
            "Work is force times distance. The weight mg in kN times the specific resistance in "
            "N/kN is the force in newtons; the equivalent grade stands for all the climbs and "
            "curves. The leading factor turns N·km into kWh.",
            "Работа равна произведению силы на путь. Вес mg в кН, умноженный на удельное "
            "сопротивление в Н/кН, даёт силу в ньютонах; эквивалентный уклон заменяет все подъёмы "
            "и кривые участка. Числовой множитель переводит Н·км в кВт·ч.",
        ),
        (
            *common.slips_with_gravity("2.78e-4*m*g*(w_O+i_E)*s"),
            common.NO_GRADE.written_as("2.78e-4*m*g*w_O*s"),
        ),
        compute=physics.resistance_work,
    ),
    Step(
        "A_T",
        Text("A_T", "А_Т"),
        "kWh",
        Text("Loss in the brakes", "Потери в тормозах"),
        BRAKING,
        Text(
            "To stop, the train must shed its kinetic energy, that of the rotating parts "
            "included. Resistance and the grade do some of that work over the braking distance; "
            "the rest heats the shoes and wheels. The bracket is in joules.",
            "Чтобы остановиться, поезд должен отдать кинетическую энергию, в том числе энергию "
            "вращающихся частей. Часть её на тормозном пути забирают сопротивление и уклон, "
            "остальное нагревает колодки и колёса. Выражение в скобках даёт джоули.",
        ),
        _slips_with_kinetic_energy(BRAKING),
        compute=physics.braking_loss,
        rebuilt=True,
    ),
    Step(
        "A_M",
        Text("A_M", "А_М"),
        "kWh",
        Text("Mechanical work of the motors", "Механическая работа тяговых двигателей"),
        "A_W + A_T",
        Text(
            "The train starts and ends at rest, so all that the motors give the wheels is spent "
            "on resistance or lost in the brakes.",
            "Поезд начинает и заканчивает путь в покое, поэтому всё, что двигатели передали "
            "колёсам, ушло на преодоление сопротивления или потеряно в тормозах.",
        ),
        compute=physics.mechanical_work,
    ),
    Step(
        "A_EPS",
        Text("A_EPS", "А_ЭПС"),
        "kWh",
        Text("Conversion loss in the locomotive", "Потери при преобразовании на электровозе"),
        "A_M*(1/eta_EPS - 1)",
        Text(
            "To do its mechanical work the locomotive draws that work divided by its efficiency. "
            "The loss is the difference between the two.",
            "Чтобы совершить механическую работу, электровоз берёт из сети энергию, равную этой "
            "работе, делённой на КПД. Потери — разность между взятым и отданным.",
        ),
        (
            common.INPUT_NOT_LOSS.written_as("A_M/eta_EPS"),
            common.LOSS_OF_OUTPUT.written_as("A_M*(1 - eta_EPS)"),
        ),
        compute=physics.conversion_loss,
        also=("(A_W + A_T)*(1/eta_EPS - 1)",),
        rebuilt=True,
    ),
    Step(
        "A_P",
        Text("A_P", "А_П"),
        "kWh",
        Text("Loss at starting", "Потери при пуске"),
        STARTING,
        Text(
            "While starting, the motors build up kinetic energy and overcome resistance. The "
            "starting resistors meanwhile waste a fixed share of that work, which the "
            "starting-loss factor gives.",
            "При пуске двигатели сообщают поезду кинетическую энергию и преодолевают "
            "сопротивление. В пусковом реостате тем временем теряется энергия, пропорциональная "
            "этой работе; её долю задаёт коэффициент пусковых потерь.",
        ),
        (
            *_slips_with_kinetic_energy(STARTING),
            Mistake(
                "no_k_P",
                Text("Starting-loss factor left out", "Пропущен коэффициент пусковых потерь"),
                Text(
                    "This is the whole work of starting. The resistors waste only a share of it: "
                    "apply the starting-loss factor.",
                    "Получилась вся работа за время пуска. В реостате теряется лишь её доля: "
                    "учтите коэффициент пусковых потерь.",
                ),
                STARTING.replace("*k_P", ""),
            ),
        ),
        compute=physics.starting_loss,
        rebuilt=True,
    ),
    Step(
        "A",
        Text("A", "А"),
        "kWh",
        Text("Energy drawn by the locomotive", "Полный расход энергии электровозом"),
        "A_W + A_T + A_EPS + A_P + A_SN",
        Text(
            "The meter on the locomotive counts every component once, and the auxiliaries too.",
            "Счётчик электровоза учитывает каждую составляющую один раз, "
            "включая собственные нужды.",
        ),
        (
            common.NO_AUXILIARIES.written_as("A_W + A_T + A_EPS + A_P"),
            Mistake(
                "double_count",
                Text("Mechanical work counted twice", "Механическая работа учтена дважды"),
                Text(
                    "The mechanical work is already the sum of two other terms. Add it or its "
                    "parts, not both.",
                    "Механическая работа — это уже сумма двух других слагаемых. Складывайте либо "
                    "её, либо её части.",
                ),
                "A_W + A_T + A_M + A_EPS + A_P + A_SN",
            ),
        ),
        compute=physics.total_energy,
        also=("A_M + A_EPS + A_P + A_SN",),
    ),
    Step(
        "a",
        Text("a", "а"),
        "Wh/(t·km)",
        Text("Specific energy", "Удельный расход энергии"),
        "1000*A/(m*s)",
        Text(
            "Watt-hours per tonne and kilometre let trains of different mass on different "
            "sections be compared.",
            "Расход в ватт-часах на тонну и километр позволяет сравнивать поезда разной массы на "
            "разных участках.",
        ),
        compute=physics.specific_energy,
        rebuilt=True,
    ),
    Step(
        "A_prime",
        Text("A′", "А′"),
        "kWh",
        Text("Energy taken from the grid", "Расход энергии на вводе тяговой подстанции"),
        "A/(eta_TP*eta_TS)",
        Text(
            "The railway pays at the substation's input, so it also pays for what is lost in the "
            "substation and in the contact network.",
            "Дорога платит по счётчику на вводе подстанции, то есть и за потери на самой "
            "подстанции, и за потери в тяговой сети.",
        ),
        (
            common.MULTIPLIED.written_as("A*eta_TP*eta_TS"),
            common.ONE_EFFICIENCY.written_as("A/eta_TP", "A/eta_TS"),
        ),
        compute=physics.grid_energy,
        rebuilt=True,
    ),
)

SHARES = tuple(
    Step(
        f"share_{en}",
        Text(f"δ_{en}", f"δ_{ru}"),
        "%",
        title,
        f"100*A_{en}/A",
        Text(
            "The component as a percentage of all that the locomotive draws.",
            "Составляющая в процентах от полного расхода энергии электровозом.",
        ),
        share_of=f"A_{en}",
        rebuilt=True,
    )
    for en, ru, title in (
        ("W", "W", Text("Share of resistance", "Доля работы сил сопротивления")),
        ("T", "Т", Text("Share of braking", "Доля потерь в тормозах")),
        ("EPS", "ЭПС", Text("Share of conversion", "Доля потерь при преобразовании")),
        ("P", "П", Text("Share of starting", "Доля потерь при пуске")),
        ("SN", "СН", Text("Share of auxiliaries", "Доля собственных нужд")),
    )
)

ASSIGNMENT = Assignment(
    "coursework",
    Text("Energy to haul a freight train", "Расход энергии на движение грузового поезда"),
    Text(
        "An eight-axle DC locomotive takes a freight train over a section, with one start and one "
        "stop. Find each component of the energy it draws, the total and the specific energy, the "
        "energy taken from the grid, and each component's share.",
        "Восьмиосный электровоз постоянного тока ведёт грузовой поезд по участку с одним пуском и "
        "одной остановкой. Требуется найти составляющие расхода энергии, полный и удельный расход, "
        "расход на вводе тяговой подстанции и долю каждой составляющей.",
    ),
    GIVENS,
    ENERGIES + SHARES,
    headline="A",
    chart=("A_W", "A_T", "A_EPS", "A_P", "A_SN"),
    summary=("A_W", "A_T", "A_M", "A_EPS", "A_P", "A_SN", "A", "a", "A_prime"),
    flow=Flow(
        (Text("From the grid", "Из энергосистемы"), "A_prime"),
        (
            (Text("Substation", "Подстанция"), "A_prime*(1 - eta_TP)"),
            (Text("Contact\nnetwork", "Тяговая\nсеть"), "A_prime*eta_TP - A"),
            (Text("Auxiliaries", "Собственные\nнужды"), "A_SN"),
            (Text("Starting", "Пуск"), "A_P"),
            (Text("Conversion", "Преобра-\nзование"), "A_EPS"),
            (Text("Brakes", "Тормоза"), "A_T"),
            (Text("Resistance\nto motion", "Сопротивление\nдвижению"), "A_W"),
        ),
        {2: Text("At the pantograph", "На токоприёмнике"), 5: Text("At the wheels", "На колёсах")},
    ),
    questions=Text(
        "Which component is the largest, and why? Which can the driver change, and which the "
        "designer? How much is lost before the energy reaches the locomotive?",
        "Какая составляющая наибольшая и почему? На какие может повлиять машинист, а на какие — "
        "конструктор? Сколько энергии теряется ещё до электровоза?",
    ),
    source=Text(
        "S. I. Osipov, N. I. Ovchinnikov, «Энергетика ЭПС», coursework handbook, RGOTUPS, 2006",
        "Осипов С. И., Овчинников Н. И. Энергетика ЭПС: задание на контрольную работу. — "
        "М.: РГОТУПС, 2006",
    ),
)
