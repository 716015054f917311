require "tempfile"

Tempfile.create do |file|
  File.utime(0, 1000.25r, file.path)
  [2**64 + 60, -2**64, 1e30, 2**200, Time.at(2**64 + 60)].each do |time|
    File.utime(time, time, file.path)
  rescue RangeError, ArgumentError => error
    p error.class
  end
  p File.mtime(file.path).to_r
  File.utime(0, -1.25r, file.path)
  p File.mtime(file.path).to_r
end
