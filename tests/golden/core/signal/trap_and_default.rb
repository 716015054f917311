trap("USR1") { |number| puts Signal.signame(number) }
Process.kill("USR1", $$)
begin
  Process.kill("TERM", $$)
  sleep
rescue SignalException => error
  p error
end
