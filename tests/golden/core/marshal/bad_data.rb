["", "\x04\b[\x0a0", "\x04\b@\x06", "\x04\bo:\x0cMissing\x00", "\x03\x00"].each do |bytes|
  Marshal.load(bytes)
rescue ArgumentError, TypeError => error
  p error
end
