module JSON
  Util = :kept
  def self.own = :kept
end
class StringIO
  def first_line = gets
end
before = JSON

require "json"
require "stringio"

p JSON.equal?(before)
p JSON::Util
p JSON.own
p JSON.parse("[1]")
p JSON::ParserError.name
p StringIO.new("a\nb").first_line
p StringIO.include?(Enumerable)
