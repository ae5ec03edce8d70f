"""What the weekdays are called, in words and in numbers."""
# ruff: noqa: RUF001

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

# From Monday. After a slash come other names, and short forms that are not a name's beginning.
_NAMES = """
monday/m/mo tuesday/t/tu wednesday/w/we/weds thursday/r/th friday/f/fr saturday/sa sunday/u/su
maandag/ma dinsdag/di woensdag/wo donderdag/do vrijdag/vr zaterdag/za zondag/zo
montag/mo dienstag/di mittwoch/mi donnerstag/do freitag/fr samstag/sonnabend/sa sonntag/so/son
lundi/l mardi mercredi jeudi/j vendredi/v samedi/s dimanche/d
lunes/l martes/m miércoles/x jueves/j viernes/v sábado/s domingo/d
lunedì/l martedì mercoledì giovedì/g venerdì/v sabato/s domenica/d
segunda/2a terça/3a quarta/4a quinta/5a sexta/6a sábado domingo
dilluns/dl dimarts/dt dimecres/dc dijous/dj divendres/dv dissabte/ds diumenge/dg
luni marți miercuri joi vineri sâmbătă duminică
måndag tisdag onsdag torsdag fredag lördag söndag
mandag tirsdag onsdag torsdag fredag lørdag søndag
maanantai tiistai keskiviikko torstai perjantai lauantai sunnuntai
esmaspäev/e teisipäev/t kolmapäev/k neljapäev/n reede/r laupäev/l pühapäev/p
pirmdiena otrdiena trešdiena ceturtdiena piektdiena/pk sestdiena svētdiena
pirmadienis/pr antradienis trečiadienis ketvirtadienis/kt penktadienis/pn šeštadienis/št sekmadienis/sk
poniedziałek/pn wtorek środa czwartek piątek/pt sobota/sb niedziela/nd/ndz
pondělí úterý středa čtvrtek pátek sobota neděle
pondelok utorok streda/st štvrtok piatok sobota nedeľa
ponedeljek torek sreda četrtek petek sobota nedelja
ponedjeljak/ponedeljak utorak srijeda/sreda četvrtak petak subota nedjelja/nedelja
hétfő/h kedd/k szerda csütörtök péntek/p szombat vasárnap/v
pazartesi/pzt/pt salı çarşamba/çrş perşembe/prş cuma/cum/cu cumartesi/cmt/cts/ct pazar/paz/pz
δευτέρα τρίτη τετάρτη πέμπτη παρασκευή σάββατο κυριακή
понедельник/пн вторник среда четверг/чт пятница/пт суббота/сб воскресенье/вс
понеділок/пн вівторок/вт середа/ср четвер/чт пʼятниця/пятниця/пт субота/сб неділя/нд
понеделник/пн вторник сряда четвъртък/чт петък/пт събота/сб неделя/нд
senin selasa rabu kamis jumat sabtu minggu
thứ2/t2 thứ3/t3 thứ4/t4 thứ5/t5 thứ6/t6 thứ7/t7 chủnhật/cn
الاثنين الثلاثاء الأربعاء الخميس الجمعة السبت الأحد
שני שלישי רביעי חמישי שישי שבת ראשון
一 二 三 四 五 六 日/天
月 火 水 木 金 土 日
월 화 수 목 금 토 일
"""  # noqa: E501
_DAY_HEADER = """weekday day dayofweek dayoftheweek dow frequency schedule weekdag dag wochentag tag
    verkehrstag jour jourdelasemaine joursemaine día díasemana díadelasemana diadasemana giorno
    giorni giornosettimana veckodag ugedag ukedag viikonpäivä päivä dzień dni dzieńtygodnia den dny
    nap zi ziua gün день дни деньнедели ημέρα 星期 曜日 요일"""
_AROUND_HEADER = """departure ship shipping dispatch loading operating service run running route
    week no nr number code vertrek laad rij abfahrts lade versand touren de départ salida"""


def plain(text: str) -> str:
    """Without case and accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    bare = "".join(c for c in letters if not unicodedata.category(c).startswith("M"))
    return unicodedata.normalize("NFC", bare).translate(str.maketrans("øłı", "oli"))


def words(text: str) -> frozenset[str]:
    return frozenset(plain(text).split())


def is_day_header(header: str) -> bool:
    day, around = ("|".join(words(text)) for text in (_DAY_HEADER, _AROUND_HEADER))
    pattern = f"(?:{around}){{0,2}}(?:{day})(?:s|e|en|ar)?(?:{around}){{0,2}}"
    return re.fullmatch(pattern, "".join(filter(str.isalnum, plain(header)))) is not None


@dataclass(frozen=True)
class Language:
    """The names of each day from Monday, with slashes between those of one day."""

    names: tuple[str, ...]
    shortest: int = 2  # letters, of a name's beginning

    @cached_property
    def whole(self) -> dict[str, int]:
        """The day of each name, from 0 for Monday."""
        return {name: day for day, own in enumerate(self.names) for name in plain(own).split("/")}

    @cached_property
    def days(self) -> dict[str, int]:
        """Likewise with plurals, and with each beginning that fits one day only."""
        fits: dict[str, set[int]] = {}
        for name, day in self.whole.items():
            for end in range(self.shortest, len(name) + 2 if len(name) > 3 else 0):
                fits.setdefault(f"{name}s"[:end], set()).add(day)
        return {start: min(days) for start, days in fits.items() if len(days) == 1} | self.whole

    @property
    def is_numbers(self) -> bool:
        return self.names[0].isdigit()


LANGUAGES = tuple(Language(tuple(line.split())) for line in _NAMES.strip().splitlines())
NUMBERINGS = {
    "1 is Monday, and Sunday is 7 or 0": Language(("1", "2", "3", "4", "5", "6", "7/0")),
    "1 is Sunday, and 2 is Monday": Language(tuple("2345671")),
    "0 is Monday, and 6 is Sunday": Language(tuple("0123456")),
}
# For a column that mixes languages. Short forms clash too often.
MIXED = Language(
    tuple(
        "/".join(name for each in LANGUAGES for name in each.names[day].split("/") if len(name) > 4)
        for day in range(7)
    ),
    shortest=5,
)


def own_language(names: Sequence[str]) -> Language | None:
    """A site's own names, from Monday. They may stop before the weekend."""
    return Language((*names, *["?"] * (7 - len(names)))) if names else None
