class Base
  LIMIT = :base
end

class Reader < Base
  def lexical = LIMIT
  def scoped = Reader::LIMIT
end

def both = Array.new(600) { |n| Object.const_set("Other#{$count += 1}", n) && [Reader.new.lexical, Reader.new.scoped] }.uniq

$count = 0
p both
Reader.include(Module.new { const_set(:LIMIT, :mixin) })
p both
Reader.const_set(:LIMIT, :own)
p both
Reader.private_constant(:LIMIT)
p((both rescue $!.class))
Reader.send(:remove_const, :LIMIT)
p both
