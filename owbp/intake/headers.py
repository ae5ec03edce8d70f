"""What warehouse systems call their columns, in English, Dutch, German and French."""

import re
import unicodedata
from functools import lru_cache


def squash(text: str) -> str:
    """Text without case, accents, spacing and punctuation; umlauts spelled out or not."""
    plain = unicodedata.normalize("NFKD", text.casefold().replace("#", "no"))
    return re.sub(r"(?<=[aou])e", "", "".join(filter(str.isalnum, plain)))


def _any_of(words: str) -> str:
    return "|".join(sorted(map(squash, words.split()), key=len, reverse=True))


def _pattern(stems: str, around: str) -> re.Pattern[str]:
    extra = f"(?:{_any_of(around)}){{0,5}}"
    return re.compile(f"{extra}({_any_of(stems)}){extra}")


_NAME = "id no nr num number nummer numero n code name naam nom ref reference key de du tc"
_TIME = """hour hr uur stunde slot window zeitfenster venster creneau
    date time datetime timestamp dttm dt tm on at by and datum tijd tijdstip op om en zeit
    uhrzeit zeitpunkt termin am um und s heure le de d du la et planned scheduled expected gepland
    geplande geplant geplante geplantes prevu prevue utc gmt local order commande auftrag truck
    route load"""
_COUNT = """number no nr nb n num of count total aantal anzahl anz der nombre de order pick picking
    open commande auftrags"""

PATTERNS = {
    "truck": _pattern(
        """truck route load shipment vehicle carrier trip tour trailer lorry shipvia rit vrachtwagen
        wagen lading zending vervoerder voertuig lkw ladung ladungs sendung sendungs fahrzeug touren
        spediteur spedition transport camion tournee itineraire transporteur chargement vehicule""",
        _NAME,
    ),
    "zone": _pattern(
        """zone area activityarea storagetype gebied bereich aktivitatsbereich lagertyp vltyp lgtyp
        typemagasincedant typemagasin secteur""",
        f"""{_NAME} pick picking warehouse work source storage from von lager kommissionier magazijn
        verzamel prelevement preparation bin location loc lagerplatz platz locatie emplacement""",
    ),
    "bin": _pattern(
        "bin location lagerplatz locatie emplacement vlpla lgpla",
        f"{_NAME} pick source storage from von",
    ),
    "order": _pattern(
        """order delivery lieferung auftrag auftrags bestelling levering commande livraison vbeln
        invoice salesorder verkooporder""",
        f"{_NAME} customer outbound",
    ),
    "departure": _pattern(
        """departure departs depart leaves ship shipment shipping dispatch despatch goodsissue
        loading deadline due etd vertrek laad verzend abfahrt warenausgang versand verlade lade
        expedition wadat wauhr lddat lduhr scheduleddate geplantesdatum geplandedatum dateprevue
        datedechargement heuredechargement""",
        _TIME,
    ),
    "cutoff": _pattern(
        """cutoff release released sluit sluiting afsluit vrijgave besteldeadline annahmeschluss
        bestellschluss freigabe limite cloture""",
        _TIME,
    ),
    "entered": _pattern(
        """entered entry created creation create orderedon receivedon aangemaakt aanmaak ingevoerd
        invoer bestel angelegt erstellt erstellung erfasst erfassung eingang cree saisie erdat erzet
        orderdate ordertime orderdatum ordertijd auftragsdatum datedecommande heuredecommande""",
        _TIME.replace(" by ", " "),
    ),
    "lines": _pattern(
        """lines linecount picks regels lijnen positionen zeilen lignes numberofitems
        nombredepostes""",
        _COUNT,
    ),
}
# Whole headers, of what only a timetable says.
_OF_A_TIMETABLE = {
    "cutoff": """lastorder lastorders lastordertime latestorder orderby orderuntil bestellenbis
        laatsteorder laatstebestelling bestellentot letztebestellung dernierecommande""",
    "since": """from since validfrom effectivefrom effectivedate startdate fromdate datefrom
        geldigvanaf geldigvan vanaf ingangsdatum startdatum gultigab gultigvon ab valabledu validedu
        apartirdu datededebut""",
    "until": """until to validuntil validto validtill validthrough effectiveto effectiveuntil
        enddate todate dateto geldigtot geldigtm tot einddatum gultigbis bis enddatum valableau
        valablejusquau jusquau datedefin""",
    "active": "active isactive enabled inuse actief aktiv actif",
    "cutoff_days_before": "cutoffdaysbefore",
    "pick_day_before": "pickdaybefore pickeddaybefore pickthedaybefore pickedthedaybefore",
    "lead_days": "leaddays",
    "loading_minutes": """loadingminutes loadingmin loadingtimemin loadingtimeminutes
        loadingduration laadminuten laadduur ladedauer lademinuten dureedechargement""",
    "dock": "dock needsdock needsadock usesdock dockneeded",
}
_TIMETABLE_ROLES = {squash(h): role for role, own in _OF_A_TIMETABLE.items() for h in own.split()}
SAYS_DATE = re.compile(_any_of("date datum day dag tag jour fecha"))
SAYS_ZONE = re.compile(_any_of("zone zona area gebied bereich secteur"))
CLIMATE = _pattern(  # the zone, unless another column is
    "zone area gebied bereich",
    f"{_NAME} temp temperature temperatur temperatuur climate klima klimaat koel kuhl",
)
COUNTER_OR_PERSON = _pattern(
    """line item pos position regel zeile ligne poste posnr drop stop stopp halt seq sequence
    volgorde reihenfolge picker pickedby operator user employee worker packer medewerker
    orderpicker kommissionierer mitarbeiter preparateur""",
    f"{_NAME} order delivery pick picked by load loading route drop stop seq sequence assigned",
)
PICKED_AT = _pattern(
    """picked pick confirmed confirmation confirm completed completion finished scanned scan gepickt
    verzameld bevestigd bevestiging quittiert quittierung kommissioniert bestatigt preleve prepare
    confirme qzeit""",
    f"{_TIME.replace(' by ', ' ')} end line task",
)
PICKER = _pattern(
    """picker pickedby confirmedby operator user employee worker medewerker orderpicker gebruiker
    kommissionierer mitarbeiter benutzer preparateur utilisateur qname""",
    f"{_NAME} pick",
)
PLAIN_TIME = _pattern("date time datum tijd zeit uhrzeit heure", "utc local")
SAYS_TIME = re.compile(
    _any_of("time hour tijd uur zeit stunde heure uhr depart vertrek abfahrt etd")
)
SAYS_SHIPPING = re.compile(
    _any_of(
        "deliver ship pick request promis plan work lever liefer wunsch livraison day dag tag jour"
    )
)
OVER_ZONES = re.compile(
    _any_of("zone area gebied bereich secteur lines picks regels positionen lignes")
)
ARTICLE = re.compile(_any_of("article artikel item sku product produit material ean"))
_UNIT = re.compile(
    r"[\[(].*[\])]|[-–—_=/#%€$. ]+|[hmsdyjt]{1,4}(?:[-:./ ]+[hmsdyjt]{1,4})+|n?(?:var)?char.*"
    r"|text|string|int(?:eger)?|float|decimal|number|date|time|datetime|timestamp|id|code|name"
    r"|pcs?|pieces|st|stk|ea|units?|lines|kg|m3|min|h|uhr|eur|usd|required|optional"
)
QUANTITY = re.compile(_any_of("quantit qty qte units pieces pcs aantal anzahl stuks menge stuck"))
UNITS = re.compile(
    f"{QUANTITY.pattern}|weight|gewicht|poids|volume|price|prijs|preis|prix|pallet|colli"
    "|cases|carton|karton|minut"
)


def is_unit(text: str) -> bool:
    """What a row under the header may say of a column: `[kg]`, `hh:mm`, `varchar` or a rule."""
    return _UNIT.fullmatch(text.casefold()) is not None


def timetable_role_of(header: str) -> str | None:
    bare = re.sub(r"\(.*?\)|\[.*?\]", "", header[:100])
    return _TIMETABLE_ROLES.get(squash(header[:100])) or _TIMETABLE_ROLES.get(squash(bare))


@lru_cache(maxsize=4096)
def role_of(header: str) -> tuple[str, str] | None:
    """The role that a header names, and the word that says so."""
    if len(header) > 100:
        return None
    bare = re.sub(r"\(.*?\)|\[.*?\]", "", header)
    for text in (bare, re.split(r"[/.]", bare.rstrip("."))[-1]):  # Odoo writes Operations/Zone
        for role, pattern in PATTERNS.items():
            if found := pattern.fullmatch(squash(text)):
                return role, found[1]
    return None
