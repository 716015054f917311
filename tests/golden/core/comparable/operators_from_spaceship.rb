def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

Version = Struct.new(:number) do
  include Comparable
  def <=>(other) = other.is_a?(Version) ? number <=> other.number : nil
end
p Version.new(1) < Version.new(2), Version.new(5).clamp(Version.new(1)..Version.new(3)), Version.new(2).between?(Version.new(1), Version.new(2))
try { Version.new(1) < 2 }
