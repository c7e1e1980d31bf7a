-- wrk script: visits a path with each number from 0 to n - 1 in it, at random, checks every answer, and ends with one line of JSON.
local requests, threads = {}, {}
local location, expected

function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  for index = 1, tonumber(args[1]) do
    requests[index] = wrk.format("GET", string.format(args[3], index - 1))
  end
  location, expected = args[2], tonumber(args[4])
  sent, wrong = 0, 0
end

function request()
  sent = sent + 1
  return requests[math.random(#requests)]
end

-- wrk does not say which request an answer belongs to, so only the start of Location can be checked here.
function response(status, headers)
  local found = headers["Location"] or headers["location"] or ""
  if status ~= expected or found:sub(1, #location) ~= location then
    wrong = wrong + 1
  end
end

function done(summary, latency)
  local errors = summary.errors
  print(string.format(
    '{"sent":%d,"answered":%d,"wrong":%d,"socketErrors":%d,"perSecond":%f,"p99Ms":%f}',
    threads[1]:get("sent"), summary.requests, threads[1]:get("wrong"),
    errors.connect + errors.read + errors.write + errors.timeout,
    summary.requests / summary.duration * 1e6, latency:percentile(99) / 1000
  ))
end
