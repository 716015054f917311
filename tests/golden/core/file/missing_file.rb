begin
  File.read("/no/such/file")
rescue Errno::ENOENT => error
  p error.message, error.errno
end
