# Parsing and rewriting log lines with split, scan, gsub, interpolation and format.
levels = %w[INFO WARN ERROR DEBUG]
lines = Array.new(5_000) do |n|
  "2024-03-#{format('%02d', n % 28 + 1)} #{levels[n % 4]} user=u#{n % 97} took #{n * 37 % 900}ms path=/items/#{n}/edit"
end

total = 0
16.times do
  lines.each do |line|
    date, level, rest = line.split(" ", 3)
    fields = rest.scan(/(\w+)=(\S+)/).to_h
    masked = fields["path"].gsub(/\d+/, ":id")
    time = line[/(\d+)ms/, 1].to_i
    row = format("%-10s %5s %8.2f %s", date.tr("-", "/"), level.downcase, time / 3.0, masked)
    total += "#{row.strip.upcase}|#{fields['user']}".length
    total += 1 if line.start_with?("2024-03-1") && line.include?("ERROR")
  end
end
p total
