"""Made-up words and numbers, as rich in small marks as real ones are."""

from dataclasses import dataclass

from arrays import Random, pick


def _span(first: int, last: int) -> str:
    return "".join(map(chr, range(first, last + 1)))


@dataclass(frozen=True)
class Script:
    letters: str
    # Each letter may take one sign from each of these sets, as often as its share says.
    signs: tuple[tuple[str, float], ...] = ()
    stops: str = ".,.,:;"


LATIN = Script("eeeeetttaaaooiiiiinnnssshhrrdllcumwfgypbvkjj" * 3 + "éèàüöäñçåž", (), "....,,,,::;;-!?'\"*…·")
SCRIPTS = {
    "vietnamese": Script("nnhhtcgmđliaăâeêoôơuưạảấầậắặẹẻếệịọỏốộớợụủứựỳ"),
    "hebrew": Script(_span(0x5D0, 0x5EA) + "ויויהאלמ" + "שׁשׁשׂ",
                     (("\u05bc", 0.2), (_span(0x5B0, 0x5B9) + "\u05b0\u05b4\u05b4\u05b8\u05b9\u05bb", 0.8),
                      ("\u05bd\u0591\u0594\u0596\u0597\u05a3\u05a5", 0.06)), ".,:׃־"),
    "arabic": Script(_span(0x627, 0x63A) + _span(0x641, 0x64A) + "الالينبتپچژأإ٠١٢",
                     ((_span(0x64B, 0x652) + "\u064e\u064e\u0650", 0.7),), ".،:؛؟"),
    "han": Script(_span(0x4E00, 0x4E2D) + _span(0x3041, 0x3093) + _span(0x30A1, 0x30F3) + "心小少水火海点然照漢字言語永必",
                  (), "。、、・「」"),
    "devanagari": Script(_span(0x915, 0x939), (("\u093c", 0.05), (_span(0x93E, 0x94D), 0.6), ("ँंंः", 0.2)), "।,."),
    "bengali": Script(_span(0x995, 0x9A8) + "রররয়ড়বমল", (("ািীুূেো্", 0.6), ("ঁংঃ", 0.1)), "।,"),
    "gujarati": Script(_span(0xA95, 0xAA8), (("ાિીુૂેો્", 0.6), ("ં", 0.2))),
    "tamil": Script("கஙசஞடணதநபமயரலவழளறனஃ", (("ாிீுெ்்்்", 0.7),)),
    "telugu": Script(_span(0xC15, 0xC28), ((_span(0xC3E, 0xC44) + "్", 0.7), ("ంః", 0.1))),
    "thai": Script(_span(0xE01, 0xE2E) + "าาเแะำ",
                   ((_span(0xE34, 0xE39) + "ั", 0.35), (_span(0xE48, 0xE4C), 0.3)), ". "),
    "myanmar": Script(_span(0x1000, 0x1021), (("ိီုူ်", 0.6), ("ံ့း", 0.4)), "၊။"),
    "tibetan": Script(_span(0xF49, 0xF66), (("ིེོུ", 0.4), ("་", 0.5)), "།"),
}


def one_of(rng: Random, letters: str) -> str:
    return letters[rng.integers(len(letters))]


def word(rng: Random, script: Script, pointing: float = 1) -> str:
    """`pointing` scales how often letters take signs."""
    return "".join(one_of(rng, script.letters)
                   + "".join(one_of(rng, signs) for signs, share in script.signs if rng.random() < share * pointing)
                   for _ in range(rng.integers(1, 9)))


@dataclass(frozen=True)
class NumberStyle:
    """How the numbers of one column are written."""

    digits: int
    decimals: int
    point: str
    minus: str
    negative: float
    nil: str
    missing: float
    suffix: str
    has_leading_zero: bool

    @staticmethod
    def draw(rng: Random) -> "NumberStyle":
        return NumberStyle(
            int(rng.integers(1, 8)), pick(rng, {0: 3, 1: 3, 2: 3, 4: 1}), pick(rng, {".": 14, ",": 4, "·": 1, ":": 1}),
            pick(rng, {"-": 6, "−": 2, "–": 1, "- ": 1, "-   ": 0.5}), pick(rng, {0: 4, 0.1: 3, 0.6: 3}),
            pick(rng, {"-": 8, "–": 3, "—": 1, "..": 1, "...": 1, ".": 0.4, "*": 0.6, "--": 1, '"': 0.4, ":": 0.3}),
            pick(rng, {0: 5, 0.05: 2, 0.3: 2, 0.9: 1}),
            pick(rng, {"": 20, "%": 3, "*": 1, "°": 0.5, "'": 0.5, "-": 0.5}),
            rng.random() < 0.85)

    def number(self, rng: Random) -> str:
        if rng.random() < self.missing:
            return self.nil
        text = f"{10 ** rng.uniform(self.digits - 2.5, self.digits - 0.5):,.{self.decimals}f}"
        text = text.translate({ord("."): self.point, ord(","): "." if self.point == "," else ","})
        text = text[1:] if text[0] == "0" and self.decimals and not self.has_leading_zero else text
        return self.minus * (rng.random() < self.negative) + text + self.suffix


def line(rng: Random, script: Script, length: int, pointing: float = 1) -> str:
    text = ""
    while len(text) < length:
        token = word(rng, script, pointing)
        if script is LATIN:
            token = pick(rng, {token: 16, token.title(): 3, token.upper(): 1, f"{token[0].upper()}.": 0.7, "-": 0.2,
                               f"({token})": 0.3, ". . .": 0.1, f"{token}²": 0.2, f"“{token}”": 0.2})
        if rng.random() < 0.05:
            token = NumberStyle.draw(rng).number(rng)
        text += token + one_of(rng, script.stops) * (rng.random() < 0.2) + " "
    return text
