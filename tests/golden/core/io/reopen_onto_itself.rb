p $stdout.reopen(STDOUT).equal?(STDOUT)
File.open(__FILE__) do |file|
  file.gets
  p file.reopen(file).lineno
  p file.send(:initialize_copy, file).lineno
end
