"""A text to the weekdays that it names, and back."""
# ruff: noqa: RUF001

import re
from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import groupby, product

from owbp.clock import WEEKDAYS
from owbp.weekdays.names import LANGUAGES, MIXED, NUMBERINGS, Language, plain, words

Days = frozenset[int]  # from 0 for Monday
ALL_WEEK: Days = frozenset(range(7))
LONGEST = 120  # characters

_GROUPS = {
    ALL_WEEK: words(
        """daily everyday all alldays allweek any * täglich tägl tgl jedentag alle dagelijks elkedag
        quotidien touslesjours tlj tous diario todos todoslosdías todososdias diariamente
        giornaliero tuttiigiorni tutti dagligen daglig dagligt päivittäin codziennie denně naponta
        zilnic hergün ежедневно 每天 每日 毎日 매일"""
    ),
    frozenset(range(5)): words(
        """weekdays weekday workdays workingdays businessdays wochentags werkdagen weekdagen
        doordeweeks semaine ensemaine joursouvrés laborables diasúteis feriali vardagar hverdage
        hverdager arkisin dnirobocze будни 工作日 平日 평일"""
    ),
    frozenset({5, 6}): words("weekend weekends wochenende findesemana helg выходные 周末 週末"),
}
_UNTIL = words("- to thru through till til until bis tot tm à au al até do až по до")
_EXCEPT = words("except excl not außer ohne behalve sauf excepto salvo tranne exceto utom oprócz")
_FILLERS = words(
    """and on only from every und von nur en met van alleen et du le les de y e i og och ja oraz dal
    od feira и с"""
)
_GAPS = "-._·0 "


@lru_cache(maxsize=50_000)
def days_in(text: str, language: Language) -> Days | None:
    """The days that a name, a list, a range or a pattern stands for, or else None."""
    if len(text) > LONGEST:
        return None
    text = re.sub("[‐-―−]", "-", plain(text).strip())
    if text in language.whole:
        return frozenset({language.whole[text]})
    for days, names in _GROUPS.items():
        if re.sub(r"[\s.-]", "", text) in names:
            return days
    if len(text) == 7 and (days := _pattern(text, language)):
        return days
    text = re.sub(r"星期|礼拜|[周週]|曜日?|요일|-feira|(?<=thu) (?=\d)|(?<=chu) |['’]", "", text)
    text = re.sub(r"\bt/m\b|\.\.+|->|[~〜→至到]", "-", text)
    tokens = re.findall(r"[^\W_]+|-", text)
    for at, token in enumerate(tokens):
        if token in _EXCEPT:
            usual = days_in(" ".join(tokens[:at]), language) if at else ALL_WEEK
            others = _listed(tokens[at + 1 :], language)
            return usual - others if usual and others and usual - others else None
    return _listed(tokens, language)


def _pattern(text: str, language: Language) -> Days:
    """A place per day, as in `1.3.5..`, `MTWTF--` or `YYYYYNN`. Empty if the text is not that."""
    from_sunday = [6, *range(6)]
    if language.is_numbers:
        orders = [from_sunday if language.whole.get("1") == 6 else list(range(7))]
        if re.fullmatch("[1xyj][1xyjn0._-]*|[n0._-]+[1xyj][1xyjn0._-]*", text):
            return frozenset(day for day, c in zip(orders[0], text, strict=True) if c in "1xyj")
    else:
        orders = [list(range(7)), from_sunday]
    for order in orders:
        places = dict(zip(order, text, strict=True))
        days = frozenset(day for day, c in places.items() if c == plain(language.names[day])[0])
        gaps = {c for day, c in places.items() if day not in days}
        if len(gaps) <= 1 and gaps <= set(_GAPS):
            return days
    return frozenset()


def _listed(tokens: Sequence[str], language: Language) -> Days | None:
    """Two days with a dash between them are a range, and more are a list: `Mo-We-Fr`."""
    chains: list[list[int]] = []
    is_linked = False
    for token in tokens:
        found = [language.days[token]] if token in language.days else _run_on(token, language)
        if token in _UNTIL and token not in language.days:
            if not chains:
                return None
            is_linked = True
        elif token in _FILLERS and token not in language.days:
            continue
        elif not found:
            return None
        else:
            for day in found:
                chains.append([*chains.pop(), day] if is_linked else [day])
                is_linked = False
    days: set[int] = set()
    for chain in chains:
        span = range(chain[0], chain[0] + (chain[-1] - chain[0]) % 7 + 1)
        days.update((day % 7 for day in span) if len(chain) == 2 else chain)
    return frozenset(days) if days and not is_linked else None


def _run_on(token: str, language: Language) -> list[int]:
    """Names with nothing between them, such as `MWF` or `135`. No day may come twice."""
    days: list[int] = []
    while token and len(days) < 7:
        if not (name := max(filter(token.startswith, language.whole), key=len, default="")):
            return []
        days.append(language.whole[name])
        token = token.removeprefix(name)
    from_sunday = [(day + 1) % 7 for day in days]
    in_order = language.is_numbers or sorted(days) == days or sorted(from_sunday) == from_sunday
    return days if in_order and not token and len(set(days)) == len(days) else []


def readings(
    texts: Collection[str], own: Language | None = None
) -> dict[Language, dict[str, Days]]:
    """The different ways to read as many of the texts as can be read. Empty if none can.

    They are read together, since `Ma` is Monday beside `Vr` and Tuesday beside `Lu`. The site's
    `own` names settle it, if they fit as well as any.
    """
    languages = [*filter(None, [own]), *LANGUAGES, *NUMBERINGS.values(), MIXED]
    found = {
        language: {text: days for text in texts if (days := days_in(text, language))}
        for language in languages
    }
    most = max(map(len, found.values()))
    best: dict[Language, dict[str, Days]] = {}
    for language, read in found.items():
        if most and len(read) == most and read not in best.values():
            best[language] = read
    return {own: best[own]} if own and own in best else best


def by_initials(texts: Sequence[str]) -> list[Days] | None:
    """Of headers such as M T W T F, which only their order tells apart."""
    letters = [plain(text).rstrip(".") for text in texts]
    for language, first in product(LANGUAGES if 5 <= len(texts) <= 7 else (), (0, 6)):
        days = [(first + at) % 7 for at in range(len(texts))]
        if letters == [plain(language.names[day])[0] for day in days]:
            return [frozenset({day}) for day in days]
    return None


def days_text(days: Collection[int]) -> str:
    """`Mon–Fri`, or `Mon, Wed`."""
    parts = []
    for _, run in groupby(enumerate(sorted(days)), lambda pair: pair[1] - pair[0]):
        names = [WEEKDAYS[day][:3] for _, day in run]
        parts += [f"{names[0]}–{names[-1]}"] if len(names) > 2 else names
    return ", ".join(parts)
