"""Limits on the size of input and output, so that a runaway task is refused and does not hang."""

from dataclasses import dataclass

from .errors import LimitError, Place


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Each field has a flag of the same name: `max_ground` is `--max-ground`."""

    max_file_mb: int = 1024
    max_nesting: int = 200
    max_ground: int = 3_000_000
    max_copies: int = 2_000_000

    def enforce(self, field: str, size: float, what: str, place: Place | None = None) -> None:
        """Refuse `what` if its size is past the limit in `field`."""
        limit = getattr(self, field)
        if size > limit:
            flag = "--" + field.replace("_", "-")
            raise LimitError(
                f"{what} is past the limit of {limit:,}", place, f"raise it with {flag}"
            )
