"""What a reader has to say beside its result."""

from typing import Any

from .enums import NoteKind


class Note(str):
    """Something that a reader skipped, converted or assumed. As a string, it is "file: text"."""

    kind: NoteKind
    file: str
    """The file that it is about, which may be one that a scene file names."""
    text: str

    def __new__(cls, kind: NoteKind, file: str, text: str) -> "Note":
        note = super().__new__(cls, f"{file}: {text}" if file else text)
        note.kind, note.file, note.text = kind, file, text
        return note

    def __reduce__(self) -> tuple[Any, ...]:
        return Note, (self.kind, self.file, self.text)
