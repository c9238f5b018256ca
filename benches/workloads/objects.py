import gc


class Tree:
    __slots__ = ()

    def size(self) -> int:
        return 1

    def grow(self) -> "Tree":
        fork = Fork()
        fork.left = Tree()
        fork.right = Tree()
        return fork


class Fork(Tree):
    __slots__ = ("left", "right")
    left: Tree
    right: Tree

    def size(self) -> int:
        return self.left.size() + self.right.size() + 1

    def grow(self) -> "Tree":
        self.left = self.left.grow()
        self.right = self.right.grow()
        return self


def main() -> int:
    tree, total = Tree(), 0
    for _ in range(20):
        tree = tree.grow()
        total += tree.size()
    return total


gc.disable()  # Jinja does not collect either
print(main())
