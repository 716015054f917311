def title = File.exist?("/proc/self/cmdline") ? File.read("/proc/self/cmdline").split("\0").first : `ps -o command= -p #{$$}`.strip

path = ENV["PATH"]
$0 = "worker"
p title
Process.setproctitle("worker: " + "queue " * 20 + "end")
p title
p $0
p ENV["PATH"] == path
p `echo $PATH`.chomp == path
