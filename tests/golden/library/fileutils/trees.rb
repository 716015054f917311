require "fileutils"
require "find"
require "tempfile"
require "tmpdir"

kept = nil
Dir.mktmpdir do |folder|
  kept = folder
  FileUtils.cd(folder) do
    FileUtils.mkdir_p("a/b", verbose: true)
    FileUtils.touch(%w[a/one a/b/two])
    FileUtils.ln_s("b", "a/link")
    FileUtils.cp_r("a", "c")
    FileUtils.mv("c/one", "c/b")
    FileUtils.chmod("u=rwx,go=r", "a/one")
    puts File.stat("a/one").mode.to_s(8), Find.find("c").to_a
    FileUtils::DryRun.rm_rf("c")
    FileUtils.rm_rf(%w[a missing])
    p Dir.children("."), (FileUtils.rm("missing") rescue $!.class)
  end
end
file = Tempfile.new(["note", ".txt"])
file.puts "text"
file.close
p File.exist?(kept), File.read(file.path), File.extname(file.path), file.path.then { |path| file.unlink && File.exist?(path) }
