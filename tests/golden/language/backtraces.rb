class Shelf
  def self.open = new.take
  def take = [1].each { [2].map { raise "empty" } }
end
begin
  Shelf.open
rescue => e
  puts e.backtrace.first(6).map { File.basename(it) }
end
