# A call that runs out of descriptors collects cycles and tries again.
Process.setrlimit(:NOFILE, 64)
def leave(io) = (keep = -> { io }; nil)
def try; GC.start; p yield; rescue SystemCallError, LoadError => e; p e.class; end
try { 500.times { leave(IO.pipe) } }
try { 500.times { leave(Dir.open(".")) } }
try { 100.times { leave(File.open(__FILE__)); `true` } }
try { 200.times.map { leave(File.open(__FILE__)); Dir["#{__dir__}/*.rb"].empty? }.uniq }
try { 500.times { leave(STDIN.dup) } }
try { 200.times { leave(File.open(__FILE__)); Dir.children(".") } }
