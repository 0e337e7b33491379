-- Sends the requests in a file, in turn, and counts the answers by status.
-- A line of the file is a path, then header names and values, and for a POST its body,
-- all separated by tabs.
local threads = {}

function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  requests, statuses = {}, {}
  for line in io.lines(args[1]) do
    local fields, headers = {}, {}
    for field in line:gmatch("[^\t]+") do table.insert(fields, field) end
    local body = #fields % 2 == 0 and table.remove(fields) or nil
    for n = 2, #fields, 2 do headers[fields[n]] = fields[n + 1] end
    table.insert(requests, wrk.format(body and "POST" or "GET", fields[1], headers, body))
  end
  turn = tonumber(args[2])
end

function request()
  turn = turn % #requests + 1
  return requests[turn]
end

function response(status)
  statuses[status] = (statuses[status] or 0) + 1
end

function done(summary, latency)
  local counts, errors = {}, summary.errors
  for status, count in pairs(threads[1]:get("statuses")) do
    table.insert(counts, string.format('"%d":%d', status, count))
  end
  print(string.format('{"rate":%f,"p99":%f,"errors":%d,"statuses":{%s}}',
    summary.requests / summary.duration * 1e6, latency:percentile(99) / 1000,
    errors.connect + errors.read + errors.write + errors.timeout, table.concat(counts, ",")))
end
