"""Files as editors save them."""

import pytest

TEXT = (
    "title: Céramique frittée à 77 GHz – l’étude\n"
    "designs:\n"
    "  - material: Teflon®\n"
    "    band: W\n"
    "    height: 700 µm  # ±10 µm at 20 °C\n"
)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends_give_the_same_spec(load, encoding, ending):
    spec = load(TEXT.replace("\n", ending).encode(encoding))
    assert spec.sources[0].text == TEXT
    assert spec.sha256 == load(TEXT).sha256


@pytest.mark.parametrize(
    "title",
    [
        "Maße für Träger",
        "Ångström",
        "Ação e medição",
        "España",
        "créée",
        "Ø 3 mm², ±2 %",
        "Köln, Besançon, Málaga",
    ],
)
def test_western_text_in_windows_1252(load, title):
    text = f"title: {title}\nmaterials: PTFE\naspect_ratios: 1\n"
    assert load(text.encode("cp1252")).title == title


def test_only_letters_make_windows_1252_worth_a_warning(load):
    (warning,) = load(TEXT.encode("cp1252")).warnings
    assert "Windows-1252" in warning
    assert load(TEXT.partition("\n")[2].encode("cp1252")).warnings == ()


@pytest.mark.parametrize(
    ("encoding", "title"),
    [
        *(("cp1251", title) for title in ("Керамика", "Ф-4", "ВК-94")),
        *(("gbk", title) for title in ("氧化铝", "硅", "石英")),
        *(("cp1250", title) for title in ("Płytka", "Křemík", "Łódź", "Erősítő")),
        *(("cp1253", title) for title in ("Αλουμίνα", "tan δ", "700 μm")),
        *(("cp850", title) for title in ("Größe", "700 µm", "20 °C")),
        ("koi8_r", "Керамика"),
        ("big5", "氧化鋁"),
        ("shift_jis", "アルミナ"),
        ("iso2022_jp", "アルミナ"),
        ("euc_kr", "알루미나"),
        ("cp1254", "Dalga kılavuzu"),
        ("mac_roman", "Céramique"),
    ],
)
def test_other_encodings_are_named_as_the_cause(load, refusal, encoding, title):
    problem = refusal(load, f"materials: PTFE\ntitle: {title}\n".encode(encoding))
    assert "encoding" in problem.message
    assert problem.line == 2
    assert str(problem).isascii()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("author", ["Əлия", "Мəдина", "Тɵлеген", "Əли, Ştefan, 王"])
def test_a_name_may_mix_scripts(load, encoding, author):
    text = f"author: {author}\nmaterials: PTFE\naspect_ratios: 1\n"
    assert load(text.encode(encoding)).author == author


def test_a_byte_order_mark_settles_a_doubt_about_gbk(load, refusal):
    data = "title: 石英\nmaterials: PTFE\naspect_ratios: 1\n".encode("gbk")
    assert "byte-order mark" in refusal(load, data).message
    assert load(b"\xef\xbb\xbf" + data).title == "ʯӢ"


def test_utf8_with_one_stray_byte_is_not_read_as_windows_1252(load, refusal):
    assert "encoding" in refusal(load, TEXT.encode() + b"author: caf\xe9\n").message


def test_accents_are_composed(load):
    assert load(TEXT.replace("é", "e\u0301")).title == load(TEXT).title


def test_a_pdf_is_not_a_spec(load, refusal):
    assert "a PDF" in refusal(load, b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n").message
