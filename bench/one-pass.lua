-- Sends each request in a file once. The file is that of requests.lua.
dofile("bench/requests.lua")

dofile("bench/finite.lua")(function()
  turn = turn + 1
  return requests[turn]
end)
