# rbsub's own: Ruby goes on matching the text as it was, where rbsub raises.
text = "a" * 22 + "!"
changer = Thread.new { loop { text.replace("b") && sleep } if sleep(0.001) }
begin
  text =~ /^(a+)+\1$/ while text != "b"
rescue RuntimeError => error
  puts error.message
end
changer.kill
