require "timeout"

def endless_match = ("a" * 60 + "!") =~ /^(a+)+\1$/

begin
  Timeout.timeout(0.1) { endless_match }
rescue Timeout::Error => error
  p error.class
end

matcher = Thread.new { endless_match }
sleep 0.05
p matcher.kill.join.status

interrupter = spawn("sleep 0.2; kill -TERM #{Process.pid}")
begin
  endless_match
rescue SignalException => error
  p error.message
end
Process.wait(interrupter)
