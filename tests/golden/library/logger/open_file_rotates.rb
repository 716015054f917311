require "logger"
require "tmpdir"

Dir.mktmpdir do |folder|
  log = Logger.new(File.open("#{folder}/app.log", "a", 0o600).tap { |file| file.sync = true }, 2, 10)
  log.formatter = ->(*, message) { "#{message.inspect} and enough to fill the file\n" }
  log.info(false)
  log.info(2)
  puts File.read("#{folder}/app.log.0"), File.stat("#{folder}/app.log").mode.to_s(8)
end
