"""The energy balance of a quarry train: loaded up, empty down."""

from energetics.course.assignments import _common as common
from energetics.course.steps import Assignment, Flow, Given, Mistake, Rule, Step, Text

GIVENS = (
    Given(
        "m",
        "m",
        "t",
        Text("Mass of the loaded train", "Масса гружёного поезда"),
        slider=(1000, 2000, 10),
    ),
    Given(
        "m_e", Text("m_e", "m_пор"), "t", Text("Mass of the empty train", "Масса порожнего поезда")
    ),
    Given(
        "v_t",
        "v_t",
        "km/h",
        Text("Speed averaged over time", "Средняя по времени скорость"),
        slider=(10, 35, 0.5),
    ),
    Given(
        "k_n",
        Text("k_n", "k_н"),
        "",
        Text("Unevenness of speed", "Коэффициент неравномерности скорости"),
        Rule.AT_LEAST_ONE,
        slider=(1, 1.3, 0.01),
    ),
    Given("s", "s", "km", Text("Length of the haul", "Длина откатки")),
    Given("i", "i", "‰", Text("Mean grade", "Средний уклон"), slider=(8, 40, 0.5)),
    Given(
        "s_r",
        Text("s_r", "s_кр"),
        "km",
        Text("Length of the curves", "Длина кривых"),
        Rule.NON_NEGATIVE,
    ),
    Given("R", "R", "m", Text("Radius of the curves", "Радиус кривых")),
    Given(
        "a_0",
        "a_0",
        "N/kN",
        Text("Basic resistance at rest", "Постоянная часть основного сопротивления"),
    ),
    Given(
        "a_1",
        "a_1",
        "",
        Text("Its growth for each km/h", "Прирост сопротивления на 1 км/ч"),
        Rule.NON_NEGATIVE,
    ),
    Given(
        "w_e",
        Text("w_e", "w_пор"),
        "N/kN",
        Text("Resistance of the empty train", "Удельное сопротивление порожнего поезда"),
    ),
    Given(
        "eta",
        "η",
        "",
        Text("Efficiency of the traction circuits", "КПД тяговых цепей"),
        Rule.EFFICIENCY,
    ),
    common.AUXILIARY_POWER,
)

WRONG_MEAN = Mistake(
    "wrong_mean",
    Text("The wrong mean speed", "Взята не та средняя скорость"),
    Text(
        "Work adds up along the path, so resistance takes the path-mean speed, which is the "
        "larger. Running time takes the time-mean speed.",
        "Работа накапливается по пути, поэтому для сопротивления нужна средняя по пути скорость; "
        "она больше. Время хода находят по средней по времени.",
    ),
)
BASIC, CURVES, HEIGHT = "m*g*w_o*s/3600", "m*g*700*s_r/(3600*R)", "m*g*i*s/3600"
AT_WHEEL = "(A_wo + A_wd + A_r + A_p)"

STEPS = (
    Step(
        "v_s",
        "v_s",
        "km/h",
        Text("Speed averaged over the path", "Средняя по пути скорость"),
        "k_n*v_t",
        Text(
            "A train covers most of its metres while it is going fast, so the mean over the path "
            "exceeds the mean over time.",
            "Большую часть пути поезд проходит, когда идёт быстро, поэтому средняя по пути "
            "скорость выше средней по времени.",
        ),
        (WRONG_MEAN.written_as("v_t", "v_t/k_n"),),
    ),
    Step(
        "w_o",
        Text("w_o", "w_о"),
        "N/kN",
        Text("Basic resistance", "Основное удельное сопротивление"),
        "a_0 + a_1*v_s",
        Text(
            "At quarry speeds resistance is linear in speed, so its mean over the path is its "
            "value at the path-mean speed.",
            "При карьерных скоростях сопротивление линейно по скорости, поэтому его среднее по "
            "пути равно значению при средней по пути скорости.",
        ),
        (WRONG_MEAN.written_as("a_0 + a_1*v_t"),),
    ),
    Step(
        "A_wo",
        Text("A_wo", "А_wо"),
        "kWh",
        Text("Work against basic resistance", "Работа сил основного сопротивления"),
        BASIC,
        Text(
            "Newtons times kilometres are kilojoules; the divisor turns them into kWh.",
            "Ньютоны, умноженные на километры, дают килоджоули; делитель переводит их в кВт·ч.",
        ),
        common.slips_with_gravity(BASIC),
    ),
    Step(
        "A_wd",
        Text("A_wd", "А_wд"),
        "kWh",
        Text("Cost of running wagons first", "Затраты на движение вагонами вперёд"),
        "(0.15 + 0.001*i)*A_wo",
        Text(
            "Pushed wagons skew against the rails, and more so on a climb. That adds a share of "
            "the basic resistance.",
            "Когда состав толкают, вагоны перекашиваются в колее, и тем сильнее, чем круче "
            "подъём. Это добавляет долю основного сопротивления.",
        ),
        (
            Mistake(
                "whole_not_extra",
                Text("The whole given for the extra", "Вместо добавки — всё сопротивление"),
                Text(
                    "Only the addition is asked for. Basic resistance has its own line in the "
                    "balance.",
                    "Нужна только добавка: основное сопротивление входит в баланс отдельной "
                    "строкой.",
                ),
                "(1.15 + 0.001*i)*A_wo",
            ),
            Mistake(
                "no_grade_term",
                Text("The grade's term left out", "Пропущено слагаемое с уклоном"),
                Text(
                    "The addition grows with the grade, which goes into the bracket in ‰.",
                    "Добавка растёт с уклоном; в скобку его подставляют в ‰.",
                ),
                "0.15*A_wo",
                "(0.15 + 1e-6*i)*A_wo",
            ),
        ),
    ),
    Step(
        "A_r",
        Text("A_r", "А_кр"),
        "kWh",
        Text("Work in curves", "Работа сил сопротивления в кривых"),
        CURVES,
        Text(
            "A curve resists in inverse proportion to its radius, and only over its own length.",
            "Сопротивление от кривой обратно пропорционально её радиусу и действует только на её "
            "длине.",
        ),
        (
            *common.slips_with_gravity(CURVES),
            Mistake(
                "whole_length",
                Text("Curves over the whole haul", "Кривые взяты на всей длине"),
                Text(
                    "Straight track has no curve resistance. Take the length of the curves alone.",
                    "На прямых сопротивления от кривых нет. Возьмите только длину кривых.",
                ),
                CURVES.replace("s_r", "s"),
            ),
        ),
    ),
    Step(
        "A_p",
        Text("A_p", "А_п"),
        "kWh",
        Text("Work of lifting the train", "Работа на подъём поезда"),
        HEIGHT,
        Text(
            "A grade in ‰ times a length in km is the rise in metres, so this is the potential "
            "energy gained.",
            "Уклон в ‰, умноженный на длину в км, даёт высоту подъёма в метрах, так что это "
            "прирост потенциальной энергии.",
        ),
        (
            *common.slips_with_gravity(HEIGHT),
            Mistake(
                "load_only",
                Text("Only the load lifted", "Поднят только груз"),
                Text(
                    "The wagons and the locomotive go up with the rock. Take the whole mass.",
                    "Вместе с горной массой поднимаются вагоны и локомотив. Возьмите всю массу.",
                ),
                "(m - m_e)*g*i*s/3600",
            ),
        ),
    ),
    Step(
        "dA",
        Text("ΔA", "ΔА"),
        "kWh",
        Text("Losses in the traction circuits", "Потери в тяговых цепях"),
        f"{AT_WHEEL}*(1/eta - 1)",
        Text(
            "All the work at the wheel passes through the motors and gears, which lose a part of "
            "what they draw.",
            "Вся работа на ободе колёс проходит через двигатели и передачу, где часть подведённой "
            "энергии теряется.",
        ),
        (
            common.INPUT_NOT_LOSS.written_as(f"{AT_WHEEL}/eta"),
            common.LOSS_OF_OUTPUT.written_as(f"{AT_WHEEL}*(1 - eta)"),
        ),
    ),
    Step(
        "A_sn",
        Text("A_sn", "А_сн"),
        "kWh",
        Text("Auxiliaries", "Собственные нужды"),
        "P_sn*s/v_t",
        Text(
            "Auxiliaries draw power for as long as the trip lasts, so a slow trip costs more.",
            "Собственные нужды потребляют мощность всё время хода, поэтому медленный рейс "
            "обходится дороже.",
        ),
        (WRONG_MEAN.written_as("P_sn*s/v_s"),),
    ),
    Step(
        "A",
        Text("A", "А"),
        "kWh",
        Text("Energy for the loaded trip", "Расход энергии на рейс с грузом"),
        "A_wo + A_wd + A_r + A_p + dA + A_sn",
        Text("The balance: each component once.", "Баланс: каждая составляющая входит один раз."),
        (common.NO_AUXILIARIES.written_as(f"{AT_WHEEL} + dA"),),
    ),
    Step(
        "a",
        Text("a", "а"),
        "Wh/(t·km)",
        Text("Specific energy", "Удельный расход энергии"),
        "1000*A/(m*s)",
        Text(
            "Per gross tonne and kilometre. It is several times a main-line train's.",
            "Расход на тонну брутто и километр. Он в несколько раз выше, чем на магистрали.",
        ),
    ),
    Step(
        "share_p",
        Text("δ_p", "δ_п"),
        "%",
        Text("Share of lifting", "Доля работы на подъём"),
        "100*A_p/A",
        Text(
            "No way of driving can save this part: the mass and the depth of the pit fix it.",
            "Эту часть не сберечь никаким вождением: её задают масса и глубина карьера.",
        ),
        share_of="A_p",
    ),
    Step(
        "A_tv",
        Text("A_tv", "А_тв"),
        "kWh",
        Text("Loss in the brakes on the way down", "Потери в тормозах на обратном спуске"),
        "m_e*g*(i - w_e)*s/3600",
        Text(
            "Coming back empty, the train holds its speed with the brakes. They take what the "
            "descent gives beyond resistance.",
            "Возвращаясь порожним, поезд удерживает скорость тормозами. В них теряется всё, что "
            "спуск даёт сверх сопротивления движению.",
        ),
        (
            common.RESISTANCE_SIGN.written_as("m_e*g*(i + w_e)*s/3600"),
            common.NO_RESISTANCE.written_as("m_e*g*i*s/3600"),
            Mistake(
                "loaded_mass",
                Text("The loaded mass on the way down", "На спуске взята масса с грузом"),
                Text(
                    "The load stays at the top. The train comes down empty.",
                    "Груз остался наверху: вниз поезд идёт порожним.",
                ),
                "m*g*(i - w_e)*s/3600",
            ),
        ),
    ),
)

ASSIGNMENT = Assignment(
    "quarry",
    Text("Energy balance of a quarry train", "Баланс энергии карьерного поезда"),
    Text(
        "A ПЭ2М traction unit pushes loaded dumpcars out of a quarry and brings them back empty. "
        "Draw up the balance of the loaded trip, leaving out braking to a stop, and find what the "
        "brakes waste on the way down. The route and the train's figures are teaching estimates.",
        "Тяговый агрегат ПЭ2М вывозит из карьера гружёные думпкары вагонами вперёд и возвращается "
        "порожним. Требуется составить баланс энергии рейса с грузом без учёта остановочных "
        "торможений и найти потери в тормозах на обратном спуске. Трасса и данные поезда — "
        "учебные оценки.",
    ),
    GIVENS,
    STEPS,
    headline="A",
    chart=("A_p", "A_wo", "A_wd", "A_r", "dA", "A_sn"),
    flow=Flow(
        (Text("From the line", "Из контактной сети"), "A"),
        (
            (Text("Auxiliaries", "Собственные\nнужды"), "A_sn"),
            (Text("Traction\ncircuits", "Тяговые\nцепи"), "dA"),
            (Text("Basic\nresistance", "Основное\nсопротивление"), "A_wo"),
            (Text("Wagons\nfirst", "Вагонами\nвперёд"), "A_wd"),
            (Text("Curves", "Кривые"), "A_r"),
            (Text("Lifting", "Подъём"), "A_p"),
        ),
        {2: Text("At the wheels", "На колёсах")},
    ),
    questions=Text(
        "Which components can be cut without changing the route? What would regeneration on the "
        "way down be worth? Does uneven speed matter?",
        "Какие составляющие можно уменьшить, не меняя трассы? Что дала бы рекуперация на спуске? "
        "Существенна ли неравномерность скорости?",
    ),
    source=Text(
        "G. K. Getman, V. E. Vasiliev, «Анализ расхода электроэнергии на тягу карьерных поездов», "
        "Вісник ДНУЗТ 36, 2011",
        "Гетьман Г. К., Васильев В. Е. Анализ расхода электроэнергии на тягу карьерных поездов // "
        "Вісник ДНУЗТ. — 2011. — Вып. 36",
    ),
)
