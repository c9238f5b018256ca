local Cell = {}; Cell.__index = Cell
function Cell:exceeds(other) return self.value > other.value end
local Sorted = {}; Sorted.__index = Sorted
function Sorted:insert(cell)
  local at = self.head
  while at.next and cell:exceeds(at.next) do at = at.next end
  cell.next = at.next
  at.next = cell
end
local list, seed = setmetatable({ head = setmetatable({ value = 0, next = false }, Cell) }, Sorted), 1
for _ = 1, 5000 do
  seed = (seed * 1103515245 + 12345) % 2147483648
  list:insert(setmetatable({ value = seed, next = false }, Cell))
end
print(list.head.next.next.value)
