"""Finding and replacing the URLs from which a page would load something.

Only tags and style sheets are searched, so text that merely looks like a URL stays as it is.
"""

import html
import re
from collections.abc import Callable

Replace = Callable[[str, bool], str | None]
"""Given a URL and whether a picture can stand there, gives another URL, or None to keep it."""

_PICTURE_ATTRIBUTES = {
    "img": ("src",),
    "input": ("src",),
    "video": ("poster",),
    **dict.fromkeys(("image", "feimage"), ("href", "xlink:href")),
    **dict.fromkeys(("body", "table", "td", "th"), ("background",)),
}
_OTHER_ATTRIBUTES = {
    "link": ("href",),
    "object": ("data",),
    "use": ("href", "xlink:href"),
    **dict.fromkeys(("audio", "embed", "iframe", "script", "source", "video"), ("src",)),
}
_ELEMENT = re.compile(
    r"""<!--.*?-->
    | <(?P<raw>style|script)\b(?P<raw_attributes>[^>]*+)>(?P<content>.*?)(?=</(?P=raw))
    | <(?P<name>[a-z][\w:-]*+)(?P<attributes>(?:[^>"']++|"[^"]*+"|'[^']*+')*+)>""",
    re.DOTALL | re.IGNORECASE | re.VERBOSE,
)
_ATTRIBUTE = re.compile(r"""(?<![\w:-])([\w:-]++)\s*=\s*("[^"]*"|'[^']*'|[^\s"']+)""")
_CANDIDATE = re.compile(r"([^\s,](?:\S*[^\s,])?)([^,]*)")
_IN_CSS = re.compile(
    r"""/\*.*?\*/
    | @import\s*(?:url\(\s*)?(?P<sheet>"[^"]*"|'[^']*'|[^\s);]+)
    | \burl\(\s*(?P<url>"[^"]*"|'[^']*'|[^\s)]*)\s*\)
    | "[^"\n]*" | '[^'\n]*'""",
    re.DOTALL | re.IGNORECASE | re.VERBOSE,
)


def replace_urls(markup: str, replace: Replace) -> str:
    """HTML or SVG, with each URL that it loads put through `replace`."""

    def element(match: re.Match[str]) -> str:
        if name := match["name"]:
            return f"<{name}{_attributes(name.lower(), match['attributes'], replace)}>"
        if name := match["raw"]:
            is_css = name.lower() == "style"
            content = _css(match["content"], replace) if is_css else match["content"]
            return f"<{name}{_attributes(name.lower(), match['raw_attributes'], replace)}>{content}"
        return match[0]

    return _ELEMENT.sub(element, markup)


def _attributes(tag: str, text: str, replace: Replace) -> str:
    names = {name.lower() for name, _ in _ATTRIBUTE.findall(text)}

    def attribute(match: re.Match[str]) -> str:
        name, value = match[1].lower(), html.unescape(_unquoted(match[2]))
        if name == "style":
            new = _css(value, replace)
        elif name == "srcset":
            new = _CANDIDATE.sub(lambda each: (replace(each[1], True) or each[1]) + each[2], value)
        elif name in _PICTURE_ATTRIBUTES.get(tag, ()):
            new = replace(value, True) or value
        elif name in _OTHER_ATTRIBUTES.get(tag, ()):
            new = replace(value, False) or value
        else:
            new = value
        written = match[0] if new == value else f'{match[1]}="{html.escape(new)}"'
        lacks_src = tag == "img" and name == "srcset" and "src" not in names
        if lacks_src and (first := _CANDIDATE.search(new)):  # only a browser reads srcset
            return f'src="{html.escape(first[1])}" {written}'
        return written

    return _ATTRIBUTE.sub(attribute, text)


def _css(text: str, replace: Replace) -> str:
    def token(match: re.Match[str]) -> str:
        if match["sheet"]:
            replace(_unquoted(match["sheet"]), False)
        elif match["url"] and (new := replace(_unquoted(match["url"]), True)):
            return f"url({new})"
        return match[0]

    return _IN_CSS.sub(token, text)


def _unquoted(value: str) -> str:
    return value[1:-1] if value[0] in "\"'" else value
