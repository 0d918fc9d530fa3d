print(sum(1, 2)
local done = true
