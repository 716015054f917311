module Rules; end
module Parser include Rules
end
class Reader attr_reader :size end
class Parser::Inner puts "inside" end

p Parser.include?(Rules)
p Reader.instance_methods(false)
