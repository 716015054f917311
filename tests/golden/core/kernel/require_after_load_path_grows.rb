require "tmpdir"

Dir.mktmpdir do |folder|
  %w[old new].each do |name|
    Dir.mkdir("#{folder}/#{name}")
    File.write("#{folder}/#{name}/greeting.rb", "puts #{name.inspect}")
    $LOAD_PATH.unshift("#{folder}/#{name}")
    p require("greeting")
  end
end
