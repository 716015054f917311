require "optparse"

words = %w[red green grey red-wine].extend(OptionParser::Completion)
p words.complete("r")
p words.complete("r-w")
p words.complete("x")
p words.complete("GREE", true)
p catch(:ambiguous) { words.complete("g") }
p words.candidate("g")
p({"ab" => 1, "ac" => 1}.extend(OptionParser::Completion).complete("a"))
