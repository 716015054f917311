require "optparse"

parser = OptionParser.new { it.on("-z", "Zip").on("--foo").on("--for=KIND", %w[hello help zot]) }
p parser.candidate("--fo")
p parser.candidate("--for=h")
puts parser.compsys(+"", "tool")
