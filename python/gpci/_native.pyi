"""The library and its cffi declarations, which maturin puts here."""

from typing import Any

ffi: Any
lib: Any
