p IO.popen(["echo", "$HOME; *"], &:read)
p system("no such; command", "argument")
p `echo $((1 + 2))`, $?.success?
p IO.popen({"WORD" => "hi"}, "echo $WORD >&2", err: [:child, :out], &:read)
