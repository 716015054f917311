begin
  File.write("/dev/full", "text")
rescue SystemCallError => error
  p error.class
end
