# More objects hang from one array than the collector queues at a time.
rows = Array.new(300_000) { |index| [[index]] }
rows.each { |row| row << rows }
holder = [rows]
rows = nil
GC.start
p holder[0].sum { |row| row[0][0] }
p holder[0].all? { |row| row[1].equal?(holder[0]) }
