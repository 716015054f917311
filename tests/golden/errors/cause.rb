begin
  Integer("ten")
rescue ArgumentError
  raise "the setting is not a number"
end
