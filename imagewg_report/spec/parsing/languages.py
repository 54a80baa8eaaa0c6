"""A report's language, from its tag or its name."""

from imagewg_report.locale.language import CATALOGUES, ENGLISH, Language
from imagewg_report.support.text import fold, listing, quote

TAGS = ("en", *CATALOGUES)
_OTHER_NAMES = {
    "en": "en-GB, en-US, English, 英文, 英语",
    "zh-CN": "zh, cn, zh-Hans, zh-Hans-CN, zh-SG, Chinese, Simplified Chinese, "
    "中文, 简体中文, 简体, 汉语",
}
_TAG_OF = {
    fold(name): tag for tag in TAGS for name in (tag, *_OTHER_NAMES.get(tag, tag).split(","))
}


def parse_language(text: str) -> Language:
    """The language of `zh-CN`, `zh_CN.UTF-8`, `Chinese` or `中文`."""
    tag = _TAG_OF.get(fold(text).removesuffix(".utf8"))
    if tag is None:
        raise ValueError(f"there is no language {quote(text)}\nChoose from {listing(TAGS)}.")
    return Language.read(CATALOGUES[tag]) if tag in CATALOGUES else ENGLISH
