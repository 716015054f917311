require "optparse"
parser = OptionParser.new do |opts|
  opts.banner = "Usage: tool [options] FILE"
  opts.separator "Options:"
  opts.on("-v", "--[no-]verbose", "Say more")
  opts.on("-n", "--count N", Integer, "How many", "at most")
  opts.on("--mode=MODE", %i[fast safe], "Which way")
  opts.on("-l", "--list a,b", Array) { it.map(&:upcase) }
  opts.on("--log [FILE]", "Where")
  opts.on("--an-option-with-a-very-long-name VALUE", "Wraps")
end
puts parser.help
[%w[-vn3 in --mode=f -l x,y -- -z], %w[--no-verbose --cou 4 --log --log out], %w[-x], %w[--count], %w[-n ten], %w[--l]].each do |words|
  options = {}
  p parser.parse(words, into: options), options
rescue OptionParser::ParseError => e
  puts e.message.lines.first
end
