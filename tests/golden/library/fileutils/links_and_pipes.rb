require "fileutils"
require "tmpdir"

Dir.mktmpdir do |folder|
  Dir.chdir(folder) do
    FileUtils.mkdir_p("a/b")
    File.write("a/b/note", "hi")
    FileUtils.cp_lr("a", "linked")
    p File.identical?("a/b/note", "linked/b/note")
    FileUtils.ln_sr("a/b/note", "linked/short")
    p File.readlink("linked/short")
    File.mkfifo("a/pipe")
    FileUtils.cp_r("a", "copy")
    p File.pipe?("copy/pipe")
    FileUtils.chmod("u=rw,go=,g=u", "a/b/note")
    puts File.stat("a/b/note").mode.to_s(8)
    FileUtils.install("a/b/note", "bin/")
    p File.read("bin/note"), (FileUtils.remove_dir("bin/note") rescue $!.class)
  end
end
