["", "/", "a", "/a/b.rb", "a/.rc", "a.tar.gz/", "//a//b//"].each do |path|
  p [File.dirname(path), File.basename(path, ".*"), File.extname(path)]
end
p File.join("a/", "/b", ["c", "d/"]), File.expand_path("../../x/./y", "/a")
