local Queens = {}
Queens.__index = Queens
local function flags(n) local all = {}; for i = 1, n do all[i] = false end; return all end
function Queens:isFree(row, at)
  if self.column[at] then return false end
  return not self.rising[row + at] and not self.falling[row - at + 11]
end
function Queens:mark(row, at, taken)
  self.column[at] = taken; self.rising[row + at] = taken; self.falling[row - at + 11] = taken
end
function Queens:count(row)
  if row == 10 then return 1 end
  local found = 0
  for at = 1, 10 do
    if self:isFree(row, at) then
      self:mark(row, at, true); found = found + self:count(row + 1); self:mark(row, at, false)
    end
  end
  return found
end
local sum = 0
for _ = 1, 10 do
  sum = sum + setmetatable({column = flags(10), rising = flags(19), falling = flags(19)}, Queens):count(0)
end
print(sum)
