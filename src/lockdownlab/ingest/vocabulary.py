"""What headers and labels commonly mean, in several languages.

These words only guide inference. A setting always overrides them.
"""

import re
import unicodedata
from functools import lru_cache


def plain(text: str) -> str:
    """`text` without differences that nobody sees: kinds of space, and how accents are stored."""
    return " ".join(unicodedata.normalize("NFC", text).replace("\u200b", "").split())


@lru_cache(maxsize=4096)
def normalize(text: str) -> str:
    """Lowercase words without accents or punctuation: 'New_Cases ' and 'newCases' agree."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", spaced))
    return " ".join(re.findall(r"[^\W_]+|%", unicodedata.normalize("NFC", bare).casefold()))


class Words:
    """Patterns for whole words, and for fragments in scripts that put no spaces between words."""

    def __init__(self, words: str, fragments: str = "") -> None:
        whole = rf"\b(?:{'|'.join(words.split())})\b"
        self._pattern = re.compile("|".join([whole, *fragments.split()]))

    def occur_in(self, text: str) -> bool:
        return self._pattern.search(normalize(text)) is not None

    def make_up(self, text: str) -> bool:
        """Whether `text` is these words and nothing else."""
        return self.occur_in(text) and not self.removed_from(text)

    def removed_from(self, text: str) -> str:
        return self._pattern.sub(" ", normalize(text)).strip()


DATE = Words(
    r"dates? day time timestamp week \w*datum tag \w*woche fecha semana data dia jour semaine "
    "onset tarih дата dato",
    "日期 时间 時間 日付 年月日 날짜 일자",
)
CASES = Words(
    r"cases? confirmed positives? infect\w* incidence count falle fallzahl\w* \w*infektionen "
    r"casos? confirmados cas casi positi(?:vi|v[oa]s|fs?|ef|eve) случа\w* gevallen tilfeller "
    r"przypadki vaka\w*",
    "确诊 確診 病例 感染 陽性 阳性 확진",
)
DEATHS = Words(
    r"deaths? dead died deceased fatal\w* mortality \w*todesfall\w* \w*sterbefall\w* tote "
    r"\w*storben\w* muert[eo]s fallecid[oa]s fallecimientos defunciones obitos? mort[eoi]?s? deces "
    r"decessi deceduti overleden\w* sterfgevallen avlidna dodsfall d[oø]de zgon\w* umrti "
    r"kuolem\w* vefat\w* olum\w* смерт\w* умер\w*",
    "死亡 死者 사망",
)
ADMISSIONS = Words(
    r"admissions? admitted admits? hospitali[sz]ations? hospitalisierung\w* \w*aufnahmen? "
    r"ingresos? hospitalizaciones internacoes ingressi ricoveri \w*opnames? госпитализ\w*",
    "入院 입원",
)
PATIENTS = Words(
    r"(?:in)?patient(?:s|en) occupan\w* occupied census beds \w*belegung belegt\w* ricoverati "
    r"ospedalizzati pacientes pazienti internados \w*bezetting in\s(?:hospital|icu)",
    "在院 住院 入院中 入院者 入院患者",
)
HOSPITAL = Words(r"hosp hospital\w*")
INTENSIVE_CARE = Words(r"icu uci uti rea intensiv\w* ventilat\w* critical severe", "重症")
RATES = Words(
    r"rates? ratio percent\w* pct positivity prop proportion \w*inzidenz\w* taux tasa taxa tasso "
    r"(?:per|pro|por|pour|je|cada)\s?(?:10+\w*|1\s?m|capita|cent|hundred|thousand|mill?i\w+) "
    r"\w*100\s?(?:k|000|mil)\w*",
    "% 率 比例 10万 十万",
)
AVERAGES = Words(r"average avg mean smoothed rolling moyenne promedio media mittel\w*", "平均")
TESTS = Words(
    r"tests? tested testungen specimens? spec samples? pruebas tamponi "
    r"muestras amostras prelevements echantillons proben campioni",
    "検査 检测 검사",
)
NO_SIGNAL = Words(
    r"recover\w* cured discharged genesen\w* guariti recuperados gueris vaccin\w* doses negatives?",
    "治愈 出院",
)
BOUNDS = Words(
    r"(?:lower|upper|low|high|lo|hi|up|lb|ub|lwr|upr|ci|cri|pi)\d* min max lcl ucl bounds? "
    r"limits? se sd "
    r"q\d+ quantile untere? obere? untergrenze obergrenze inferior superior inferieure? "
    r"superieure?",
    "下限 上限",
)
SOURCES = Words(
    r"local\w* locaux imported imports? domestic travel\w* community autochthon\w* autocton\w* "
    r"import[ae]\w* einheimisch\w* importiert\w* lokal\w* overseas acquired associated related "
    r"indigenous introduced eingeschleppt abroad",
    "本土 本地 域内 域外 市中 境外 输入 輸入 국내 해외",
)
"""Where cases were infected. Such columns add up to one region's cases."""
_QUALIFIERS = Words(
    r"probable possible suspect\w* a?symptomatic pcr antigen observed expected predicted fitted "
    r"estimated? median baseline threshold reported notified numerator denominator nb num number "
    r"n inf flu influenza ili ari sari rsv covid\w* sars cov dengue measles h\dn\d\w* visits "
    r"h\d omi[ck]ron outpatients? unvaccinated fit nachweise consultations providers processed "
    r"received sospechosos notificados descartados",
    "无症状",
)
_OTHER_MEASURES = (DEATHS, ADMISSIONS, PATIENTS, HOSPITAL, RATES, AVERAGES, NO_SIGNAL)
_MISCELLANEOUS = Words("suspected tests? tested icu severe critical per", "疑似 重症 検査")
VALUES = Words(r"values? anzahl valor valeur valore wert aantal observations? current\sweek")
NEW = Words(
    r"new daily weekly monthly inc incident incid incidence neue?\w?(?:infektionen|erkrankungen)? "
    r"nuev[oa]s nuovi nouveaux nouvelles nov[oa]s nieuwe nya nowe новы\w*",
    "新增 新規 신규",
)
CUMULATIVE = Words(
    r"cum cumul\w* kumul\w* acumul\w* accumul\w* running\stotal to\sdate ytd so\sfar",
    "累计 累計 累積 누적",
)
ACTIVE = Words(
    r"active aktive activos actifs currently occupied\sbeds in\s(?:hospital|icu)", "现存 现有 在院"
)
INDEX = Words(r"index indice share percent\w* pct %", "指数 指數 比例")
IDENTIFIER = Words(r"id code codice codigo key fips iso\d? no nr zip", "代码 编码 コード")
ANCILLARY = Words(
    r"lat latitude long lon lng longitude population pop einwohner\w* bevolkerung poblacion "
    "populacao popolazione inhabitants year month week days? weekday age row",
    "人口 年龄 年齢 序号",
)
STRATUM = Words(
    r"ages?\d* age(?:group|grp|band|cat|class|range)\w* sex[eo]? gender genero genre sesso "
    r"alter alters\w+ geschlecht edad etari[oa] idade eta leeftijd\w* geslacht "
    r"alders?(?:grupp\w*)? "
    r"kon kjønn wiek\w* plec vek pohlavi yas cinsiyet возраст\w* пол ethnic\w* race raca etnia",
    "年龄 年齡 年齢 性别 年代 性別 연령 성별",
)
MEASURE_KEY = Words(r"target indi[ck]at\w+ metric measure signal outcome\stype")
"""Headers of a column that says what each row's value measures."""
YEAR = Words(
    r"(?:epi|iso|mmwr)?years? yr \w*jahr annee ano anio anno jaar ar rok vuosi yil год seasons? "
    "saison temporada stagione",
    "^年份?$ 년",
)
WEEK = Words(
    r"(?:iso|epi|year|mmwr|yr|calendar)?(?:week|wk)(?:ofyear|num\w*|no|nr)? woy ew \w*woche kw "
    "semaine semana sem se settimana uke uge vecka viikko tydzien tyden hafta неделя",
    "周 週 주차?$",
)
MONTH = Words(
    r"(?:year)?month \w*monat mois mes mese maand maned manad miesiac ay месяц", "^年?月份?$ 월"
)
DAY = Words("day tag jour dia giorno dag", "日")
START = Words(
    r"\w*start\w* \w*begin\w* commenc\w* monday sdate ini inicio inicial inizio debut desde from "
    r"von \w*anfang comienzo week\sof w\s?[cb] first\sday lunes lundi montag poczatek zacatek "
    r"baslangic\w* alku\w* vanaf начал\w*",
    "开始 開始 시작",
)
END = Words(
    r"(?:week|period)?end(?:ing|ed|date|e)? edate fin final fim fine bis to until hasta through "
    r"w\s?e last\sday конец",
    "结束 終了 종료",
)
QUARTER = Words(r"quarter qtr quartal trimestre kwartaal", "季度 四半期")
ORIGIN = Words("origin from source orig von origen", "出发 迁出")
DESTINATION = Words("destination to target dest nach destino", "目的 到达 迁入")
REGION_LEVELS = (
    Words("country nation pais pays", "国家"),
    Words(
        r"regions? regione regiao province provincia state estado bundesland land prefecture "
        "canton oblast area location place territory jurisdiction регион область",
        "省份? 地区 地區 地域 区域 都道府県 지역 시도",
    ),
    Words(r"county district distrito \w*kreis bezirk departe?ment departamento admin2 fips"),
    Words(
        "city town municipality municipio borough ward commune comune stadt ciudad город",
        "城?市 [区區县縣]",
    ),
)
"""From coarse to fine."""

_FILLERS = Words(
    "cl class classe group grp gruppe groupe grupo faixa band category range code id no number of "
    "de d mmwr iso epi epidemiological epidemiologica calendar report reporting"
)
_NAME = Words("name nome nombre denominazione", "名称?")
_TOTAL = Words(
    r"(?:sub)?total[se]? totaal gesamt\w* insgesamt summe итого всего",
    "合计 总计 合計 總計 総計 小计 总数 합계",
)
_EVERYTHING = Words(
    r"all(?:\s(?:regions|districts|areas|ages))? sum overall national nationwide world both",
    "全国 全國 全市 全省 전국",
)
_MISSING = frozenset(
    ["", "-", "--", "–", "—", ".", "..", "...", "…", "?", "na", "n/a", "n.a.", "#n/a", "nan"]
) | {"nat", "null", "none", "missing", "unknown"}


def is_missing(text: str) -> bool:
    """Whether a cell that should hold a number or a date says that there is none."""
    return text.casefold() in _MISSING


def is_total(label: str) -> bool:
    """Whether a row or column with this label adds up others."""
    return _TOTAL.occur_in(label) or _EVERYTHING.make_up(label)


def is_measure(header: str) -> bool:
    """Whether a header names a quantity, as opposed to a place."""
    groups = (CASES, VALUES, CUMULATIVE, ACTIVE, INDEX, TESTS)
    if any(words.occur_in(header) for words in groups) or is_other_measure(header):
        return True
    # These words also occur in places, such as Lower Saxony, so nothing else may be left.
    rest = normalize(header)
    for words in (NEW, BOUNDS, SOURCES, _QUALIFIERS):
        rest = words.removed_from(rest)
    is_code = len(header) == 2 and header.isupper()  # SD is South Dakota, and SE Sweden
    left = re.sub(r"\b(?:\d+|\w|all|total|of)\b", "", rest).strip()
    return rest != normalize(header) and not left and not is_code and len(header) > 1


def is_other_measure(header: str) -> bool:
    """Whether a header names a quantity that is not a plain count of cases."""
    return any(words.occur_in(header) for words in (*_OTHER_MEASURES, _MISCELLANEOUS))


def describes_rows(header: str) -> bool:
    """Whether a header names only an age, a sex or a period. Ar Riyad and Kon Tum do not."""
    rest = _FILLERS.removed_from(header)
    return len(header) > 2 and any(words.make_up(rest) for words in (STRATUM, YEAR, WEEK, MONTH))


def region_level(header: str, whole: bool = False) -> int | None:
    """How fine the regions are that a header names, if it names any.

    With `whole`, 'city code' counts but 'Kansas City' does not.
    """
    core = _NAME.removed_from(IDENTIFIER.removed_from(header)) or header
    for level, words in enumerate(REGION_LEVELS):
        if words.make_up(core) if whole else words.occur_in(header):
            return level
    return None


def is_familiar(text: str) -> bool:
    """Whether `text` has any word that headers commonly have."""
    return is_measure(text) or any(
        words.occur_in(text) for words in (DATE, ORIGIN, DESTINATION, _TOTAL, *REGION_LEVELS)
    )
