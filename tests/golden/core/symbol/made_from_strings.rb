# A symbol made at run time is the same object as one that source code names later.
early = %w[made later].join("_").to_sym
table = { early => 1 }
literal = eval(":made_" + "later")
p early.equal?(literal), table[literal], early.hash == literal.hash, early.object_id == literal.object_id
p eval("case early when :made_" + "later then :same else :different end")
p eval("table in { made_" + "later: 1 }")

object = Object.new
object.define_singleton_method(early) { |**options| options }
p object.send(literal, early => 2), object.singleton_methods == [early], object.respond_to?(early)
p eval("->(made_" + "later:) { 3 }").call(**table)
p Marshal.load(Marshal.dump([early, early])).all? { it.equal?(early) }
p early.frozen?, early.dup.equal?(early), early <=> :a, early.succ, [object].map(&early)
p((early.singleton_class rescue $!.class), (early.instance_variable_set(:@a, 1) rescue $!.class))
