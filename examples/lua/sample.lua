#!/usr/bin/env lua
--[==[ A long comment may hold ]] and ]=]. ]==]
local primes <const> = { 2, 3, [0x3] = 5; kind = "small\z
                                                   \tones" }

local function sum(...)
  local total = 0
  for _, n in ipairs { ... } do total = total + n ^ -1 end
  return total
end

print(([[sum: %.2f]]):format(sum(table.unpack(primes))))
