"""Messages in templates: their placeholders, their escaping and their extraction."""

import io

import pytest
from babel.messages.extract import extract
from jinja2.sandbox import SandboxedEnvironment

from imagewg_report.locale.extraction import from_python
from imagewg_report.locale.language import Language
from imagewg_report.report.templating.messages import Messages

GERMAN = Language(
    "de",
    """
msgid "<b>{name}</b> loses 5 %."
msgstr "5 % verliert <b>{name}</b>."

msgid "{items} and {last}"
msgstr "{items} und {last}"
""",
)


def render(source, **values):
    template = SandboxedEnvironment(extensions=[Messages], autoescape=True).from_string(source)
    return GERMAN.call(lambda: template.render(values))


@pytest.mark.parametrize(
    "source",
    [
        "{% trans %}<b>{{ name }}</b>\n  loses 5 %.{% endtrans %}",
        '{{ _("<b>{name}</b> loses 5 %.", name=name) }}',
        '{% set _ = 1 %}{{ _("<b>{name}</b> loses 5 %.", name=name) }}',
    ],
)
def test_a_template_has_the_same_placeholders_and_escapes_their_values(source):
    page = render(source, name=("<a>", "{b}", "%s"))
    assert page == "5 % verliert <b>&lt;a&gt;, {b} und %s</b>."


def test_a_template_has_plurals():
    source = "{% trans count=n %}One rod{% pluralize %}{{ count }} rods{% endtrans %}"
    assert [render(source, n=n) for n in (1, 2)] == ["One rod", "2 rods"]


def test_a_message_cannot_read_attributes():
    with pytest.raises(KeyError):
        render('{{ _("{name.real}", name=1) }}')


def test_extraction_finds_messages_within_others():
    source = io.BytesIO(b'_("a {x}", x=str(_("b")), y=f"{ngettext(\'c\', \'d\', len(z))}")')
    assert {found[1] for found in extract(from_python, source)} == {"a {x}", "b", ("c", "d")}
