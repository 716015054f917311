require "shellwords"
Shellwords.split("say 'hello")
