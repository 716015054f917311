# args: --check
# rbsub's own: Ruby has no --check
begin
  Integer("ten")
catch ArgumentError => error
  puts error.class
end
