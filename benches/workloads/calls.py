class Fib:
    def at(self, n: int) -> int:
        return n if n < 2 else self.at(n - 1) + self.at(n - 2)


print(Fib().at(33))
