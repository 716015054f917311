p "a.b".gsub(".", "\\\\"), "abc".sub(/b/, '[\0|\`|\\\']'), "abc".gsub(//, "-"), "é€".gsub("", "|")
p "john smith".gsub(/(?<first>\w)(?<rest>\w*)/, '\k<rest>\k<first>'), "a1".gsub(/(\d)/) { $1.succ }, $~
p "cat".gsub(/[ct]/, "c" => "b"), "aa".gsub("a").with_index { |_, i| i }, "x".dup.sub!("y", "")
