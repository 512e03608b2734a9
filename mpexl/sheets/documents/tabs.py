"""What tells a label and its value from a numbered heading and from a line of the contents, which have tabs too."""

import re

LEADER = re.compile(r"[.·]{4,}|[.…]*…[.…]+|_{4,}")
CONTENTS_LINE = re.compile(r"(?:(?:[.·…] ?){4}|……)\s*\d{1,3}$")
CONTENTS_HEADING = re.compile(
    r"[\d. ]*(?:(?:table of )?contents?|index|inhalt(?:sverzeichnis)?|sommaire|table des matières"
    r"|目\s*[录次錄]|목\s*차):?",
    re.IGNORECASE,
)
LIST_MARK = re.compile(r"\d{1,2}(?:\.\d{1,2})*\.?|\(?(?:\d{1,2}|[A-Za-z]|[ivx]{2,4})[).]|[•●○◆■□☐☒☑✓*–-]")
DOTS = " ..... "  # between a heading and its page, however many the document has
