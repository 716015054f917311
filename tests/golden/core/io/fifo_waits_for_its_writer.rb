require "tmpdir"

Dir.mktmpdir do |folder|
  path = "#{folder}/fifo"
  File.mkfifo(path)

  abandoned = Thread.new { File.open(path) }
  p abandoned.join(0.1)
  abandoned.kill.join

  reader = Thread.new { File.read(path) }
  sleep 0.05
  File.write(path, "late")
  p reader.value

  writer = Thread.new { File.write(path, "early") }
  sleep 0.05
  p File.read(path)
  writer.join
end
