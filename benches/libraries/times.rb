# Reads 100,000 times with Time.parse, and as many with Time.strptime.
require "time"
require_relative "support/timing"

times = Array.new(100_000) { Time.at(1_700_000_000 + it * 7919, in: "+02:00") }
standard = times.map(&:iso8601)
logged = times.map { it.strftime("%d/%b/%Y:%H:%M:%S %z") }

timed { standard.sum { Time.parse(it).to_i } + logged.sum { Time.strptime(it, "%d/%b/%Y:%H:%M:%S %z").to_i } }
