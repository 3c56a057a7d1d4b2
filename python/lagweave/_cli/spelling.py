"""Messages name options as Python does. On the command line, the flag serves better."""

import re
from collections.abc import Collection

_VALUE = r"""(?:"[^"]*"|'[^']*'|\[[^\]]*\]|\([\d, ]+\)|[\w+-]+(?:\.\d[\w+-]*)?)"""
_OPTION = re.compile(
    rf"(?<![\w/\\.'\"-])(?P<name>[a-z_]+)(?:=(?P<value>{_VALUE})?)?"
    r"(?:(?P<flag> \(--[^)]*\))|(?P<path>[\w/\\]|\.\w))?"
)
_STEPS = re.compile(r"a horizon such as \((\d+), (\d+)\)")


def with_flags(message: str, options: Collection[str]) -> str:
    """`use scale="rank"` as `use --scale rank`, for each of the command's `options`."""

    def respelled(match: re.Match[str]) -> str:
        name, value = match["name"], match["value"]
        if name not in options or match["path"]:
            return match[0]
        if match["flag"] and "=" in match[0]:
            return match["flag"][2:-1]
        flag = "--" + name.replace("_", "-")
        if value is None:
            # A bare word, such as "horizon", is plain English. One with an underscore is not.
            return flag if "_" in name and match[0] == name else match[0]
        if value == "True":
            return flag
        if value[0] in "[(":
            value = value[1:-1].replace(", ", ",")
        return f"{flag} {'none' if value == 'None' else value.strip(chr(34))}"

    return _OPTION.sub(respelled, _STEPS.sub(r"a horizon such as --horizon \1,\2", message))
