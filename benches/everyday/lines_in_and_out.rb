# Writing a file of many lines, reading it back, and printing many lines.
require "tmpdir"

Dir.mktmpdir do |folder|
  path = File.join(folder, "readings.txt")
  File.open(path, "w") { |file| 400_000.times { |n| file.puts "sensor#{n % 50},#{n * 13 % 1000}" } }
  total = 0
  3.times { File.foreach(path) { |line| total += line.chomp.split(",").last.to_i } }
  File.open(path) do |file|
    while (line = file.gets)
      puts line if line.end_with?("1\n", "3\n", "7\n")
    end
  end
  puts total
end
