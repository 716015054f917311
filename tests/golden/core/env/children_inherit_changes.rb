ENV["GREETING"] = "hello"
p `echo $GREETING`, ENV.fetch("GREETING"), ENV.class
ENV.delete("GREETING")
p `echo $GREETING`, ENV.key?("GREETING")
