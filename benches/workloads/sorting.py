class Cell:
    __slots__ = ("value", "next")

    def __init__(self, value: int) -> None:
        self.value = value
        self.next: Cell | None = None

    def exceeds(self, other: "Cell") -> bool:
        return self.value > other.value


class Sorted:
    __slots__ = ("head",)

    def __init__(self) -> None:
        self.head = Cell(0)

    def insert(self, cell: Cell) -> None:
        at = self.head
        while at.next is not None and cell.exceeds(at.next):
            at = at.next
        cell.next = at.next
        at.next = cell


def main() -> int:
    cells, seed = Sorted(), 1
    for _ in range(5000):
        seed = (seed * 1103515245 + 12345) % 2147483648
        cells.insert(Cell(seed))
    assert cells.head.next and cells.head.next.next
    return cells.head.next.next.value


print(main())
