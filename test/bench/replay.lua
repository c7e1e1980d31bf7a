-- wrk script: sends the requests in a file round and round, and ends with one line of JSON.
local requests, sent = {}, 0

function init(args)
  for request in io.open(args[1], "rb"):read("*a"):gmatch(".-\r\n\r\n") do
    requests[#requests + 1] = request
  end
  sent = tonumber(args[2])
end

function request()
  sent = sent + 1
  return requests[sent % #requests + 1]
end

function done(summary)
  print(string.format('{"perSecond":%f}', summary.requests / summary.duration * 1e6))
end
