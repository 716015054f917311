# Prints the block's value, and then the seconds that it took.
def timed
  start = Process.clock_gettime(Process::CLOCK_MONOTONIC)
  puts yield.inspect
  puts Process.clock_gettime(Process::CLOCK_MONOTONIC) - start
end

# Starts a server that prints its port, and passes that and its process id to the block.
def with_server(*command)
  IO.popen(command) do |server|
    yield Integer(server.gets || abort("#{command.last} did not start")), server.pid
  ensure
    Process.kill(:KILL, server.pid)
  end
end
