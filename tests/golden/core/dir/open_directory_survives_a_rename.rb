require "tmpdir"

Dir.mktmpdir do |folder|
  Dir.mkdir("#{folder}/old")
  File.write("#{folder}/old/note", "")
  Dir.open("#{folder}/old") do |directory|
    File.rename("#{folder}/old", "#{folder}/new")
    p directory.children
    p directory.children
    p directory.to_a.sort
  end
end
