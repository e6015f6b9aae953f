"""When the data in one queue was collected, and when it reached the ground."""

from collections import deque
from typing import NamedTuple

Batch = tuple[float, float, float]
"""When its collection began and ended, and its bytes."""


class Delivery(NamedTuple):
    """Data collected evenly over one span, and sent evenly and in order over another."""

    collected_start_s: float
    collected_end_s: float
    delivered_start_s: float
    delivered_end_s: float
    size_bytes: float


class Backlog:
    """First in, first out. A batch is [start, end, bytes], collected at an even rate."""

    def __init__(self) -> None:
        self._batches: deque[list[float]] = deque()
        self.deliveries: list[Delivery] = []

    @property
    def oldest_s(self) -> float | None:
        return self._batches[0][0] if self._batches else None

    def add(self, start_s: float, end_s: float, size_bytes: float) -> None:
        """Add data at the new end; a negative size drops the newest."""
        batches = self._batches
        if size_bytes > 0:
            batches.append([start_s, end_s, size_bytes])
        while size_bytes < 0 and batches:
            first_s, last_s, held = batches.pop()
            size_bytes += held
            if size_bytes > 0:
                batches.append(
                    [first_s, first_s + (last_s - first_s) * size_bytes / held, size_bytes]
                )

    def take(
        self, start_s: float, end_s: float, sent_bytes: float, dropped_bytes: float
    ) -> list[Batch]:
        """Remove the oldest data over a span, some of it to the ground and the rest for good."""
        total = sent_bytes + dropped_bytes
        left, removed = total, []
        while left > 0 and self._batches:
            batch = self._batches[0]
            first_s, last_s, held = batch
            taken = left if left < held else held
            split_s = first_s + (last_s - first_s) * taken / held
            if held - taken > 1e-9 * held:
                batch[0], batch[2] = split_s, held - taken
            else:
                self._batches.popleft()
            from_s = end_s - (end_s - start_s) * left / total
            to_s = end_s - (end_s - start_s) * (left - taken) / total
            # What is smaller is rounding, and would date data that has not yet been sent.
            if sent_bytes and taken > 1e-9 * total:
                sent = taken * sent_bytes / total
                self.deliveries.append(Delivery(first_s, split_s, from_s, to_s, sent))
            removed.append((first_s, split_s, taken))
            left -= taken
        return removed

    def clear(self) -> None:
        self._batches.clear()
