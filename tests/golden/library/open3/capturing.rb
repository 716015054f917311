require "monitor"
require "open3"
require "timeout"
out, err, status = Open3.capture3("sh", "-c", "cat; echo oops >&2; exit 3", stdin_data: "x" * 200_000)
p out.size, err, status.exitstatus, Open3.capture2e("echo", "$HOME; *").first
Open3.pipeline_rw("sort", ["head", "-1"]) do |input, output|
  input.puts "b", "a"
  input.close
  p output.read
end
p((Timeout.timeout(0.05) { sleep 30 rescue :swallowed } rescue $!.inspect), Timeout.timeout(30) { :quick })
lock = Monitor.new
p lock.synchronize { lock.synchronize { lock.mon_owned? } }, lock.mon_locked?
