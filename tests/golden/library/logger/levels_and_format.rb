require "logger"
log = Logger.new($stdout, level: :info, progname: "app", formatter: ->(severity, _, name, text) { "#{severity} #{name}: #{text}\n" })
log.debug { raise "not evaluated" }
log.info "started"
log.error("db") { "lost" }
log.add(Logger::WARN, "careful")
p log.debug?, Logger::Formatter.new.call("INFO", Time.utc(2026, 1, 2), "app", [1]).sub(/#\d+/, "#PID")
