"""What the name of a column says about its role."""

import re

_ROLES = {
    "frequency": r"freq\w*|f|counts?|n|nk|num|number(of\w+)?|occurr?ences?|times|tally|cases"
    r"|anzahl|häufigkeit|effectif|fréquence|frecuencia",
    "value": r"values?|val|k|x|(in|out)?degrees?|deg|sizes?|lengths?|var1|wert|grad|grösse|valeur",
    "source": r"(source|src|from|origin|tail)(node)?(id)?|(node|vertex|id)(1|a)|u",
    "target": r"(target|dst|dest|destination|to|head)(node)?(id)?|(node|vertex|id)(2|b)|v",
    "label": r"id|index|idx|rank|row|no|nr|key|node|vertex|word|name|item|unnamed\d+|level\d",
}


def role_of(name: str) -> str:
    """One of "frequency", "value", "source", "target" and "label", or "" if the name is silent."""
    plain = re.sub(r"\(.*\)|[\W_]", "", name.casefold())
    role = next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, plain)), "")
    is_id = re.search(r"[\W_](?i:id)$|[a-z]I[dD]$", name) or name == "...1"
    return role or ("label" if is_id else "")
