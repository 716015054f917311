require "rouge"

source = Dir[File.join(__dir__, "../programs/*.rb")].map { File.read(it) }.join
p 20.times.sum { Rouge::Formatters::HTML.new.format(Rouge::Lexers::Ruby.new.lex(source)).size }
