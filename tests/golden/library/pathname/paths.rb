path = Pathname("/usr/lib/../share/doc.tar.gz")
p path.cleanpath, path.parent, path.basename(".gz"), path.extname, path.sub_ext(".xz"), path.each_filename.to_a
p Pathname("a/b") + "../c", Pathname("a") / "/b", Pathname(".").join("x", "y"), Pathname("..") + "..", Pathname("a/b/c").ascend.to_a
p Pathname("/a/b").relative_path_from(Pathname("/a/c/d")), %w[a.b a/b a].map { Pathname(it) }.sort
