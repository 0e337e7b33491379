-- Makes wrk end when a script has no more requests and all are answered, so that none is left in
-- flight. The time runs from the first request to the last answer.
local ffi = require("ffi")
ffi.cdef("int clock_gettime(int clock, long *time);")
local MONOTONIC, time = 1, ffi.new("long[2]")

local function now()
  ffi.C.clock_gettime(MONOTONIC, time)
  return tonumber(time[0]) + tonumber(time[1]) / 1e9
end

-- `take` gets the seconds so far, and gives a request or nil. `receive` gets each answer's body.
return function(take, receive, finish)
  local sent, answered, counts = 0, 0, {}
  local isChecked, isOver, start

  function request()
    -- wrk calls this once to check the script, and does not send the result.
    if not isChecked then
      isChecked = true
      return wrk.format()
    end
    start = start or now()
    local text = not isOver and take(now() - start)
    if text then
      sent = sent + 1
      return text
    end
    isOver = true
    if answered < sent then return "" end -- This leaves the connection idle.

    local rate, cells = answered / (now() - start), {}
    for status, count in pairs(counts) do
      table.insert(cells, string.format('"%d":%d', status, count))
    end
    if finish then finish() end
    print(string.format('{"rate":%f,"errors":0,"statuses":{%s}}', rate, table.concat(cells, ",")))
    os.exit(0)
  end

  function response(status, _, body)
    answered = answered + 1
    counts[status] = (counts[status] or 0) + 1
    if receive then receive(body) end
  end

  -- wrk gets here only if its time ran out first.
  function done()
    print('{"errors":1,"statuses":{}}')
  end
end
