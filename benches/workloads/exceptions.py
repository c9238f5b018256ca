class Found(Exception):
    at: int = 0


class Search:
    def dive(self, n: int, found: Found) -> None:
        if n == 0:
            raise found
        found.at = found.at + 1
        self.dive(n - 1, found)


def main() -> int:
    search, found = Search(), Found()
    for _ in range(500000):
        try:
            search.dive(4, found)
        except Found as e:
            e.at = e.at - 1
            e.__traceback__ = None
    return found.at


print(main())
