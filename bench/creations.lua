-- Creates users with no password. Each name has a number that scatters it over the indexes.
local count = 0
local suffix, seconds, headers

function init(args)
  suffix, seconds = args[1], tonumber(args[2])
  headers = { authorization = args[3], accept = "application/hal+json", ["content-type"] = "application/json" }
end

dofile("bench/finite.lua")(function(elapsed)
  if elapsed >= seconds then return nil end
  count = count + 1
  local name = string.format("%05x.%s.%d", count * 648391 % 0x100000, suffix, count)
  local body = string.format('{"username":"%s","email":"%s@example.com"}', name, name)
  return wrk.format("POST", "/users", headers, body)
end)
