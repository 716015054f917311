require "digest"
[Digest::MD5, Digest::SHA1, Digest::SHA256, Digest::SHA384, Digest::SHA512].each { puts _1.hexdigest("abc") }
running = Digest::SHA256.new << "a"
p (running.dup << "bc").base64digest, running == Digest::SHA256.hexdigest("a")
