"""The workshop's shorthand, and its words for sides, work and faults, in English and Russian."""

import re


def _table(text: str) -> dict[str, str]:
    """Entries such as "cyl cyls = cylinder", split by semicolons."""
    entries = (entry.split("=") for entry in text.split(";"))
    return {short: long.strip() for shorts, long in entries for short in shorts.split()}


def _any_of(patterns: str) -> re.Pattern[str]:
    """Whole words, where a star stands for any ending."""
    return re.compile("|".join(patterns.replace("*", r"\w*").split()))


SHORTHAND = _table(
    """l/h lh l/h/s lhs l/s lft lefthand = left; r/h rh r/h/s rhs r/s rght righthand = right;
    lf l/f lhf l/h/f = left front; rf r/f rhf r/h/f = right front; lhr l/h/r lr = left rear;
    rhr r/h/r rr r/r = right rear; frt fr fwd = front; c/o c/out changeout chg = change;
    repl rpl rplc = replace; rpr = repair; o/h o/haul = overhaul; u/s = unserviceable;
    inop = inoperative; insp = inspect; adj = adjust; chk ck = check; svc = service;
    a/c ac aircon aircond airconditioner airconditioning a/con hvac = air conditioner;
    cond con = conditioner; accum = accumulator; alt = alternator; assy asy = assembly;
    batt bat batts batteries = battery; bkt = bucket; brg brgs = bearing; brk brks = brake;
    brkt = bracket; comp compr = compressor; ctrl = control; cyl cyls cylinders = cylinder;
    diff = differential; elec elect = electrical; eng = engine; exh = exhaust; ext = extension;
    flt fltr = filter; g/box gbox g/b = gearbox; gen = generator; gskt = gasket; htr = heater;
    hyd hydr hyds hydraulics = hydraulic; ign = ignition; inj = injector; lube lub = lubrication;
    autolube = auto lubrication; mtr = motor; p/s = power steering; pmp = pump; press = pressure;
    rad = radiator; sol = solenoid; strg = steering; susp = suspension; sw = switch; sys = system;
    temp = temperature; trans tranny xmsn = transmission; turbo turbos = turbocharger;
    vlv = valve; w/pump w/p = water pump; w/screen w/s windshield = windscreen; whl = wheel;
    u/c u/carriage = undercarriage; f/drive = final drive; teeth = tooth; tire tires = tyre;
    oring orings = ring; cabin = cab; ujoint = universal joint;
    двс дв двиг = двигатель; кпп акпп мкпп = коробка передач; акб = аккумулятор;
    тнвд = топливный насос высокого давления; гбц = головка блока цилиндров;
    гур = гидроусилитель руля; эур = электроусилитель руля; ож = охлаждающая жидкость;
    рвд = рукав высокого давления; г/ц гц = гидроцилиндр; г/м = гидромотор; г/н = гидронасос;
    г/с = гидросистема; гидр = гидравлический; ткр = турбокомпрессор; эл = электрический;
    э/д эд = электродвигатель; эбу = электронный блок управления; подш = подшипник;
    торм = тормозной; топл = топливный; масл = масляный; возд = воздушный; цил = цилиндр;
    опу = опорно поворотное устройство; ссу = седельно сцепное устройство; ген = генератор;
    пгу = пневмогидроусилитель сцепления; гтц = главный тормозной цилиндр; рк = раздатка;
    р/к ремкомпл = ремкомплект; зам = замена; рем = ремонт; лев = левый; прав пр = правый;
    пер = передний; зад задн = задний; зубья зубьев = зуб; ремня ремни ремней = ремень"""
)

_ADJECTIVE = "(ый|ая|ое|ые|ого|ой|ых|ом|ому|ую|ым|ыми)"
SIDES = {
    "left": _any_of(f"left лев{_ADJECTIVE} слева"),
    "right": _any_of(f"right прав{_ADJECTIVE} справа"),
    "front": _any_of("front передн* спереди"),
    "rear": _any_of("rear задн* сзади"),
}
# How positions are often coded in a catalogue. In a sentence these letters could mean anything.
POSITION_CODES = _table(
    """l л = left; r п = right; f = front; fl лп пл = front left; fr пп = front right;
    rl лз зл = rear left; пз зп = rear right"""
)
REMEDIES = {
    "replaced": _any_of(
        """replac* chang(e|ed|es|ing) renew* swap* exchang* fit fitted install(ed)? new
        замен* поменя* смена смени* установ(ить|ил|или|лен|лена|лено|лены) нов(ый|ая|ое|ые|ую)"""
    ),
    "repaired": _any_of(
        """repair* fix fixed rectif* weld(ed)? reweld* reseal* rebuil* overhaul* recondition*
        refurbish* mend ремонт* отремонт* почин* восстанов* устран* [сз]а?вар(ка|ить|ил|или|ен)
        перебор* перебра*"""
    ),
}
# These say nothing of the component.
FILLERS = _any_of(
    """a an the and or of on in at to for from by with is are was be has have it its as off out up
    no hand side please required? requires needs? needed carry x
    и в во на с со по из от до для к у о за при не шт произв(ед|ест|од)* выполн* провед* требуе*
    сторон*"""
)
# These hint at a component, but are no part of its name.
FAULTS = _any_of(
    """leak* weep* broke* break crack* blown burst worn missing lost loose fail* fault* damag*
    unserviceable inoperative not won t wont will work* nois* low high bent stuck seiz* flat bad
    check* inspect* adjust adjusted tighten* clean investigate test remove* refit* service top
    problem* issue* all both one two again split chaf* rattl* vibrat* corro* rust* burnt snapped
    лопн* сгор* вибрац* корроз* пробит* выш(ел|ла|ло|ли) строя
    теч* утеч* подтек* износ* изнош* трещин* обрыв* порыв* полом* слом* излом* неисправ* отказ*
    поврежд* разруш* люфт* стук* шум* заклин* работает нет отсутств* провер* осмотр* регулиров*
    отрегул* протяж* чистк* очистк* сняти* установка демонтаж* монтаж* дв(а|е|ух) тр(и|ех)"""
)
ENDING = re.compile(
    "(?<=[a-z]{2}[a-rt-z])s$|(?<=[а-я]{3})(ами|ями|ого|его|ому|ему|ыми|ими|[ыио]й|[аяую]я|[оеыи]е"
    "|[ую]ю|[ыиая]х|[оеаяыи]м|[ое]в|ей|[аяыиуюеоьй])$"
)
