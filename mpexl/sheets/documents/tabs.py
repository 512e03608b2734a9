"""What tells a label and its value from the other lines that have a tab in them."""

import re

LEADER = re.compile(r"[.·]{4,}|[.…]*…[.…]+|_{4,}")
CONTENTS_LINE = re.compile(r"(?:(?:[.·…] ?){4}|……)\s*\d{1,3}$")
LIST_MARK = re.compile(r"\d{1,2}(?:\.\d{1,2})*\.?|\(?(?:\d{1,2}|[A-Za-z]|[ivx]{2,4})[).]|[•●○◆■□☐☒☑✓*–-]")
