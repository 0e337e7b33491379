-- Sends each refresh token once: a request takes the oldest in a queue, and its answer adds a new one.
-- The queue is a file with a token on each line. The access tokens are added to another file.
local queue, oldest, accessTokens = {}, 1, {}
local queueFile, accessFile, headers, seconds

function init(args)
  queueFile, accessFile, seconds = args[1], args[2], tonumber(args[3])
  headers = { authorization = args[4], ["content-type"] = "application/x-www-form-urlencoded" }
  for token in io.lines(queueFile) do table.insert(queue, token) end
end

local function take(elapsed)
  local token = elapsed < seconds and queue[oldest]
  if not token then return nil end
  oldest = oldest + 1
  return wrk.format("POST", "/oidc/token", headers, "grant_type=refresh_token&refresh_token=" .. token)
end

local function receive(body)
  queue[#queue + 1] = body:match('"refresh_token":"([^"]+)"')
  accessTokens[#accessTokens + 1] = body:match('"access_token":"([^"]+)"')
end

local function write(path, mode, tokens, first)
  local file = assert(io.open(path, mode))
  for n = first, #tokens do file:write(tokens[n], "\n") end
  file:close()
end

dofile("bench/finite.lua")(take, receive, function()
  write(queueFile, "w", queue, oldest)
  write(accessFile, "a", accessTokens, 1)
end)
