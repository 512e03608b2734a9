"""Adding parts to a package and removing them, with their relationships and content types."""

import posixpath
from collections.abc import Iterable
from itertools import count

from mpexl.sheets import markup
from mpexl.sheets.archive import Archive
from mpexl.sheets.markup import Element
from mpexl.sheets.package import CONTENT_TYPES, Link, Package, links_of, links_part

_SPREADSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml"
# Excel refuses a template that is called .xlsx or .xlsm.
_WORKBOOK_FOR_TEMPLATE = {
    f"{_SPREADSHEET}.template.main+xml": f"{_SPREADSHEET}.sheet.main+xml",
    "application/vnd.ms-excel.template.macroEnabled.main+xml": "application/vnd.ms-excel.sheet.macroEnabled.main+xml",
}


class Parts:
    """A copy of a package, in which the parts that the workbook links to can be changed."""

    def __init__(self, package: Package) -> None:
        self.archive = package.archive.copy()
        self.relationships = markup.STRICT_RELATIONSHIPS if package.strict else markup.RELATIONSHIPS
        self._folder = posixpath.dirname(package.workbook_part)
        self._links_part = links_part(package.workbook_part)
        self._links = markup.parse(self.archive.read(self._links_part))
        self._types = markup.parse(self.archive.read(CONTENT_TYPES))
        for declared in markup.children(self._types, "*"):
            if workbook_type := _WORKBOOK_FOR_TEMPLATE.get(declared.get("ContentType", "")):
                declared.set("ContentType", workbook_type)

    def add(self, kind: str, stem: str, chunks: Iterable[bytes]) -> Link:
        """Add a "worksheet" or a "styles" part, called `stem` with a number if it is a sheet or the name is taken."""
        targets = (f"{stem}{number or ''}.xml" for number in count(1 if kind == "worksheet" else 0))
        target = next(target for target in targets if posixpath.join(self._folder, target) not in self.archive)
        used_ids = {link.get("Id") for link in self._links}
        link_id = next(link_id for number in count(1) if (link_id := f"rId{number}") not in used_ids)
        part = posixpath.join(self._folder, target)

        self.archive.write_chunks(part, chunks)
        self._forget_type(part)  # careless programs declare parts that they never write
        markup.append(self._types, "Override", {"PartName": f"/{part}", "ContentType": f"{_SPREADSHEET}.{kind}+xml"})
        attributes = {"Id": link_id, "Type": f"{self.relationships}/{kind}", "Target": target}
        markup.append(self._links, "Relationship", attributes)
        return Link(link_id, kind, part)

    def remove(self, links: list[Link]) -> None:
        """Remove linked parts, and whatever only they link to, such as printer settings."""
        ids = {link.id for link in links}
        _remove_all(link for link in self._links if link.get("Id") in ids)
        named = {link.part.lower() for link in links}
        doomed = _reachable(self.archive, named)
        if doomed != named:
            self.archive.write(self._links_part, markup.serialise(self._links))
            doomed -= _reachable(self.archive, {""}) - named
        for part in doomed:
            for name in (part, links_part(part)):
                self.archive.discard(name)
                self._forget_type(name)

    def finish(self) -> Archive:
        self.archive.write(self._links_part, markup.serialise(self._links))
        self.archive.write(CONTENT_TYPES, markup.serialise(self._types))
        return self.archive

    def _forget_type(self, part: str) -> None:
        _remove_all(entry for entry in self._types if entry.get("PartName", "").lower() == f"/{part}".lower())


def _remove_all(elements: Iterable[Element]) -> None:
    for element in list(elements):
        markup.remove(element)


def _reachable(archive: Archive, starts: set[str]) -> set[str]:
    reached, pending = set(starts), list(starts)
    while pending:
        linked = {link.part.lower() for link in links_of(archive, pending.pop())} - reached
        reached |= linked
        pending += linked
    return reached
