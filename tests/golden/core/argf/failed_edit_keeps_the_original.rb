# rbsub's own: Ruby leaves the file cut short.
require "rbconfig"
require "tmpdir"

Dir.mktmpdir do |folder|
  path = File.join(folder, "list")
  File.write(path, "one\ntwo\n")
  p system(RbConfig.ruby, "-i", "-pe", "raise if $. == 2", path, err: File::NULL)
  p File.read(path), Dir.children(folder)
  p system(RbConfig.ruby, "-i.bak", "-pe", "$_.upcase!", path)
  p File.read(path), File.read("#{path}.bak")
end
